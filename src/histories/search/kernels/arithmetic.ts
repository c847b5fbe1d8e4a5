// The stream's few functions, mostly four at a time. Twin of ../../stream/arithmetic.ts, which describes them.

export function uniform(coarse: v128, fine: v128): v128 {
  const leading = f32x4.mul(f32x4.convert_i32x4_s(coarse), f32x4.splat(1.0 / 0x1000000));
  const trailing = f32x4.mul(f32x4.add(f32x4.convert_i32x4_s(fine), f32x4.splat(0.5)), f32x4.splat(1.0 / 0x10000000000));
  return lesser(f32x4.add(leading, trailing), f32x4.splat(1.0 - 1.0 / 0x1000000));
}

export function uniformOf(words: v128): v128 {
  return uniform(i32x4.shr_u(words, 8), v128.or(i32x4.shr_u(i32x4.shl(words, 24), 16), i32x4.splat(0x100)));
}

/** Floats that are not negative order as their bits do, and integers need no care for NaN. */
export function lesser(a: v128, b: v128): v128 {
  return i32x4.min_s(a, b);
}

function horner(sum: v128, t: v128, term: f32): v128 {
  return f32x4.add(f32x4.mul(sum, t), f32x4.splat(term));
}

export function exponential(u: v128): v128 {
  const bits = f32x4.sub(f32x4.splat(1), u);
  const octaves = i32x4.shr_s(i32x4.sub(bits, i32x4.splat(0x3f3504f3)), 23);
  const scaled = f32x4.sub(i32x4.sub(bits, i32x4.shl(octaves, 23)), f32x4.splat(1));
  const t = v128.bitselect(f32x4.neg(u), scaled, i32x4.eq(octaves, i32x4.splat(0)));
  let series = horner(horner(f32x4.splat(-0.100823723), t, 0.161805004), t, -0.172432259);
  series = horner(horner(horner(series, t, 0.199068829), t, -0.249712288), t, 0.333347142);
  series = horner(horner(series, t, -0.500003219), t, 1);
  return f32x4.sub(f32x4.mul(f32x4.convert_i32x4_s(octaves), f32x4.splat(-Mathf.LN2)), f32x4.mul(series, t));
}

export function chanceWithin(x: f32): f32 {
  const t = x * <f32>(1.0 / 256);
  let chance = t * (((<f32>(-1.0 / 24) * t + <f32>(1.0 / 6)) * t - 0.5) * t + 1);
  for (let doubling = 0; doubling < 8; doubling++) chance *= 2 - chance;
  return chance;
}

export function reciprocal(x: f32): f32 {
  let guess = reinterpret<f32>(0x7ef311c7 - reinterpret<i32>(x));
  for (let round = 0; round < 3; round++) guess *= 2 - x * guess;
  return guess;
}
