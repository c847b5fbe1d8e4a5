// Elementary functions of two numbers at once, to a few units in the last place. Each reduces its argument and sums a
// Taylor series, and leaves unusual arguments to the scalar library.
import { BLOCK } from './contract';
import { add, at, both, cubic, first, horner, mul, put, ROW, second, sub } from './rows';

/** Adding this rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

// The leading parts end in zeros, so that whole multiples of them are exact.
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
const HALF_PI_HIGH: f64 = 1.5707963267341256;
const HALF_PI_MIDDLE: f64 = 6.077100506303966e-11;
const HALF_PI_LOW: f64 = 2.0222662487959506e-21;

/** The bits of 2^(j/256), less j << 44, so that adding k << 44 gives 2^(k/256) for any k that ends in j. */
const POWERS = memory.data(8 * 256, 16);
for (let j = 0; j < 256; j++) {
  store<u64>(POWERS + 8 * j, reinterpret<u64>(2 ** (<f64>j / 256)) - (<u64>j << 44));
}

const STEPS = memory.data(8 * BLOCK, 16);
const REMAINDERS = memory.data(8 * BLOCK, 16);

function isWithin(x: v128, size: f64): bool {
  return i64x2.all_true(f64x2.lt(f64x2.abs(x), both(size)));
}

/** Row y may be row x. Two short loops run faster than one long one, since the processor can overlap their turns. */
export function exp(y: usize, x: usize): void {
  let isUnusual = both(0);
  for (let i: usize = 0; i < ROW; i += 16) {
    const power = at(x + i);
    const rounded = horner(power, both(256 / Math.LN2), ROUNDER);
    const k = sub(rounded, both(ROUNDER));
    v128.store(i, sub(sub(power, mul(k, both(LN2_HIGH / 256))), mul(k, both(LN2_LOW / 256))), REMAINDERS);
    v128.store(i, rounded, STEPS);
    isUnusual = v128.or(isUnusual, f64x2.gt(f64x2.abs(power), both(650)));
  }
  if (v128.any_true(isUnusual)) {
    for (let i: usize = 0; i < ROW; i += 8) store<f64>(y + i, Math.exp(load<f64>(x + i)));
    return;
  }
  for (let i: usize = 0; i < ROW; i += 16) {
    const low = v128.load64_zero(8 * <usize>load<u8>(i, STEPS), POWERS);
    const powers = v128.load64_lane(8 * <usize>load<u8>(i, STEPS + 8), low, 1, POWERS);
    const scale = i64x2.add(powers, i64x2.shl(v128.load(i, STEPS), 44));
    const r = v128.load(i, REMAINDERS);
    put(y + i, add(scale, mul(mul(scale, r), cubic(r, 1.0 / 24, 1.0 / 6, 0.5, 1))));
  }
}

/** For x that is positive, finite and not subnormal. */
export function ordinaryLog(x: v128): v128 {
  // x = 2^k (1 + f), with 1 + f between the roots of 1/2 and 2.
  const root = both(Math.SQRT1_2);
  const shifted = i64x2.add(x, i64x2.sub(both(1), root));
  const k = sub(v128.or(i64x2.shr_u(shifted, 52), both(ROUNDER)), both(ROUNDER + 1023));
  const f = sub(i64x2.add(v128.and(shifted, i64x2.splat(0xfffffffffffff)), root), both(1));
  // log(1 + f) = 2 atanh(s), and 2 s = f - s f.
  const s = f64x2.div(f, add(f, both(2)));
  const z = mul(s, s);
  const z2 = mul(z, z);
  const late = horner(cubic(z, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13), z, 2.0 / 11);
  const series = mul(z, add(cubic(z, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3), mul(mul(z2, z2), late)));
  return add(mul(k, both(LN2_HIGH)), sub(f, sub(mul(s, sub(f, series)), mul(k, both(LN2_LOW)))));
}

export function log(x: v128): v128 {
  const isOrdinary = v128.and(f64x2.gt(x, both(1e-300)), f64x2.lt(x, both(Infinity)));
  return i64x2.all_true(isOrdinary) ? ordinaryLog(x) : f64x2(Math.log(first(x)), Math.log(second(x)));
}

/** The sine of x plus so many quarter turns, for x within 100,000. */
function turnedSine(x: v128, quarters: i64): v128 {
  const rounded = horner(x, both(2 / Math.PI), ROUNDER);
  const k = sub(rounded, both(ROUNDER));
  const r = sub(sub(sub(x, mul(k, both(HALF_PI_HIGH))), mul(k, both(HALF_PI_MIDDLE))), mul(k, both(HALF_PI_LOW)));
  const z = mul(r, r);
  let odd = cubic(z, -1.0 / 1307674368000, 1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880);
  odd = horner(horner(horner(horner(odd, z, -1.0 / 5040), z, 1.0 / 120), z, -1.0 / 6), z, 1);
  let even = cubic(z, 1.0 / 20922789888000, -1.0 / 87178291200, 1.0 / 479001600, -1.0 / 3628800);
  even = horner(horner(horner(horner(horner(even, z, 1.0 / 40320), z, -1.0 / 720), z, 1.0 / 24), z, -0.5), z, 1);
  const quadrant = i64x2.add(rounded, i64x2.splat(quarters));
  const isCosine = i64x2.neg(v128.and(quadrant, i64x2.splat(1)));
  return v128.xor(v128.bitselect(even, mul(r, odd), isCosine), i64x2.shl(i64x2.shr_u(quadrant, 1), 63));
}

export function sin(x: v128): v128 {
  return isWithin(x, 1e5) ? turnedSine(x, 0) : f64x2(Math.sin(first(x)), Math.sin(second(x)));
}

export function cos(x: v128): v128 {
  return isWithin(x, 1e5) ? turnedSine(x, 1) : f64x2(Math.cos(first(x)), Math.cos(second(x)));
}
