// A caller may change its model as soon as a call returns, as a loop that starts several runs at once does. Doors read
// their input later than that, so each call works on a copy.

export const isPlain = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** Copies plain objects and lists. `structuredClone` would refuse a function, a signal or a framework's proxy. */
export function snapshot(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (copies.has(value)) return copies.get(value);
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (!Array.isArray(value) && !isPlain(value)) return value;
  // With no prototype while it is filled, a key called __proto__ is a key like any other.
  const copy = Array.isArray(value) ? new Array(value.length) : Object.create(null);
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) copy[key] = snapshot(item, copies);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}
