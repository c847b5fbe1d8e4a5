// Standard normal draws from random words. Twin: src/sampling/normals.ts.
import { ordinaryLog } from './elementary';
import { at, both, cubic, horner, mul, put, ROW, sub } from './rows';
import { drawWords, WORD_ROW, WORDS } from './words';

/** The tail chances of 64 draws, each with its draw's sign. */
const TAILS = memory.data(8 * 64, 16);

function signOf(pair: v128): v128 {
  return v128.and(pair, i64x2.splat(i64.MIN_VALUE));
}

/**
 * Writes two draws as if both were central, and returns a bit for each that is not. `bits` are a sign and then a tail
 * chance in units of 2^-64, which become a mantissa without rounding.
 */
function central(row: usize, offset: usize, bits: v128): u64 {
  const sign = signOf(bits);
  const tail = sub(v128.or(i64x2.shr_u(v128.xor(bits, sign), 12), both(1)), both(1));
  const q = sub(both(0.5), tail);
  const r = sub(both(0.180625), mul(q, q));
  const above = cubic(r, 59.10937472, 159.29113202, 50.434271938, 3.3871327179);
  const below = cubic(r, 67.1875636, 78.757757664, 17.895169469, 1);
  put(row + offset, v128.xor(f64x2.div(mul(q, above), below), sign));
  v128.store(offset, v128.or(tail, sign), TAILS);
  return <u64>i64x2.bitmask(f64x2.lt(tail, both(0.075)));
}

function outer(signedTail: v128): v128 {
  const depth = f64x2.sqrt(f64x2.neg(ordinaryLog(f64x2.abs(signedTail))));
  const r = sub(depth, both(1.6));
  let above = cubic(r, 0.17023821103, 1.3067284816, 2.75681539, 1.4234372777);
  let below = horner(horner(both(0.12021132975), r, 0.7370016425), r, 1);
  const isFar = f64x2.gt(depth, both(5));
  if (v128.any_true(isFar)) {
    const s = sub(depth, both(5));
    above = v128.bitselect(cubic(s, 0.017337203997, 0.42868294337, 3.081226386, 6.657905115), above, isFar);
    below = v128.bitselect(horner(horner(both(0.012258202635), s, 0.24197894225), s, 1), below, isFar);
  }
  return v128.xor(f64x2.div(above, below), signOf(signedTail));
}

/** 64 draws. Only one in seven needs a logarithm, so those are picked out and done afterwards, in pairs. */
function drawRun(row: usize, words: usize, neighbours: usize): void {
  let pending: u64 = 0;
  for (let i: usize = 0; i < 4 * 64; i += 16) {
    const high = at(words + i);
    const low = v128.or(i32x4.shl(at(neighbours + i), 16), i32x4.splat(0x8000));
    const early = central(row, 2 * i, v128.shuffle<u32>(low, high, 0, 4, 1, 5));
    const late = central(row, 2 * i + 16, v128.shuffle<u32>(low, high, 2, 6, 3, 7));
    pending = (pending >> 4) | (early << 60) | (late << 62);
  }
  while (pending) {
    const one: usize = 8 * <usize>ctz(pending);
    pending &= pending - 1;
    const other = select<usize>(8 * <usize>ctz(pending), one, pending !== 0);
    pending &= pending - 1;
    const draws = outer(v128.load64_lane(TAILS + other, v128.load64_zero(TAILS + one), 1));
    v128.store64_lane(row + one, draws, 0);
    v128.store64_lane(row + other, draws, 1);
  }
}

/** Fills a row for each coordinate, for the block that starts at `sample`. */
export function drawNormals(rows: usize, dimension: u32, sample: u64): void {
  for (let coordinate: u32 = 0; coordinate < dimension; coordinate++) {
    if ((coordinate & 3) === 0) drawWords(sample, 1 + (coordinate >> 2));
    const words = WORDS + WORD_ROW * (coordinate & 3);
    const neighbours = WORDS + WORD_ROW * ((coordinate + 1) & 3);
    for (let i: usize = 0; i < WORD_ROW; i += 4 * 64) drawRun(rows + ROW * coordinate + 2 * i, words + i, neighbours + i);
  }
}
