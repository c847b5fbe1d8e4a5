// The stream's few functions, in single precision. They only add and multiply, in a fixed order, so that every device
// gets the same bits. Twins: shaders/histories/arithmetic.wgsl and ../search/kernels/arithmetic.ts.

const f32 = Math.fround;
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

export function bitsOf(value: number): number {
  asFloat[0] = value;
  return asBits[0];
}

export function floatOf(bits: number): number {
  asBits[0] = bits;
  return asFloat[0];
}

/** Above 0 and below 1, from 24 leading bits and 16 more. */
export function uniform(coarse: number, fine: number): number {
  return Math.min(f32(coarse * 2 ** -24 + (fine + 0.5) * 2 ** -40), 1 - 2 ** -24);
}

/** From all but a word's lowest bit. */
export const uniformOf = (word: number): number => uniform(word >>> 8, ((word & 0xfe) | 1) << 8);

/** A minimax fit of ln(1 + t) / t between the square roots of 1/2 and 2, good to 2e-7. Highest power first. */
const LOG_SERIES = [
  -0.100823723, 0.161805004, -0.172432259, 0.199068829, -0.249712288, 0.333347142, -0.500003219, 1,
].map(f32);
const ROOT_HALF_BITS = 0x3f3504f3;

/** -ln(1 - u), which turns a uniform variable into an exponential one. It keeps the digits of a small u. */
export function exponential(u: number): number {
  const bits = bitsOf(1 - u);
  const octaves = (bits - ROOT_HALF_BITS) >> 23;
  const t = octaves === 0 ? -u : floatOf(bits - (octaves << 23)) - 1;
  const series = LOG_SERIES.reduce((sum, term) => f32(f32(sum * t) + term));
  return f32(f32(-octaves * f32(Math.LN2)) - f32(series * t));
}

/** 1 - exp(-x) for x up to 17: a series at x / 256, doubled eight times. */
export function chanceWithin(x: number): number {
  const t = x / 256;
  let chance = f32(t * [-1 / 24, 1 / 6, -1 / 2, 1].map(f32).reduce((sum, term) => f32(f32(sum * t) + term)));
  for (let doubling = 0; doubling < 8; doubling++) chance = f32(chance * f32(2 - chance));
  return chance;
}

/** 1 / x by Newton's method, since devices differ in how they round a quotient. */
export function reciprocal(x: number): number {
  let guess = floatOf(0x7ef311c7 - bitsOf(x));
  for (let round = 0; round < 3; round++) guess = f32(guess * f32(2 - f32(x * guess)));
  return guess;
}
