import { createHash } from 'node:crypto';

function inKeyOrder(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A name for some JSON data, whatever the order of its keys. */
export function digest(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data, inKeyOrder)).digest('hex').slice(0, 32);
}
