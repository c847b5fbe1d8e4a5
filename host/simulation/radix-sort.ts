const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** Sorts in place. For thousands of values it is several times as fast as the built-in comparison sort. */
export function radixSort(values: Float32Array): Float32Array {
  if (values.length < DIGITS / 4) return values.sort();
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  // With a negative value's bits inverted and a positive one's sign set, unsigned order is the values' order.
  let keys = new Int32Array(bits.length);
  let spare: Int32Array<ArrayBuffer> = new Int32Array(bits.length);
  for (let i = 0; i < bits.length; i++) keys[i] = bits[i] ^ ((bits[i] >> 31) | 0x80000000);

  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const starts = new Int32Array(DIGITS + 1);
    for (let i = 0; i < keys.length; i++) starts[1 + ((keys[i] >>> shift) & (DIGITS - 1))]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < keys.length; i++) spare[starts[(keys[i] >>> shift) & (DIGITS - 1)]++] = keys[i];
    [keys, spare] = [spare, keys];
  }
  for (let i = 0; i < bits.length; i++) bits[i] = keys[i] ^ ((~keys[i] >> 31) | 0x80000000);
  return values;
}
