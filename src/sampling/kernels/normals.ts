// Standard normal draws from random words. Twin: src/sampling/normals.ts.
//
// Only one draw in seven needs a logarithm, so those are listed and done afterwards. The work is cut into short loops,
// whose turns the processor can overlap.
import { BLOCK } from './contract';
import { ordinaryLog } from './elementary';
import { at, both, cubic, horner, mul, put, ROW, sub } from './rows';
import { drawWords, WORD_ROW, WORDS } from './words';

// For each listed draw of a group: its address, and its tail chance. The lists have room to make their length even.
const ADDRESSES = memory.data(4 * (4 * BLOCK + 2), 16);
const TAILS = memory.data(8 * (4 * BLOCK + 2), 16);
const SPARE = memory.data(8, 8);
/** Of one coordinate: each draw's tail chance, with the draw's sign. */
const CHANCES = memory.data(8 * BLOCK, 16);

/** A word below this, sign apart, may give a tail chance under 0.075. The highest such word may also not. */
const OUTER_WORDS: i32 = 322122548;

function signOf(pair: v128): v128 {
  return v128.and(pair, i64x2.splat(i64.MIN_VALUE));
}

/** `bits` are a sign and then a tail chance in units of 2^-64, which become a mantissa without rounding. */
function signedChance(bits: v128): v128 {
  return v128.or(sub(v128.or(i64x2.shr_u(f64x2.abs(bits), 12), both(1)), both(1)), signOf(bits));
}

/** Fills CHANCES, and lists the outer draws after the `listed` that there are. Returns how many there then are. */
function sortOut(row: usize, words: usize, neighbours: usize, listed: usize): usize {
  for (let run: usize = 0; run < WORD_ROW; run += 4 * 64) {
    let pending: u64 = 0;
    for (let i = run; i < run + 4 * 64; i += 16) {
      const high = at(words + i);
      const low = v128.or(i32x4.shl(at(neighbours + i), 16), i32x4.splat(0x8000));
      v128.store(2 * i, signedChance(v128.shuffle<u32>(low, high, 0, 4, 1, 5)), CHANCES);
      v128.store(2 * i, signedChance(v128.shuffle<u32>(low, high, 2, 6, 3, 7)), CHANCES + 16);
      const isOuter = i32x4.lt_s(v128.and(high, i32x4.splat(0x7fffffff)), i32x4.splat(OUTER_WORDS));
      pending = (pending >> 4) | (<u64>i32x4.bitmask(isOuter) << 60);
    }
    for (; pending; pending &= pending - 1) {
      const offset: usize = 2 * run + 8 * <u32>ctz(pending);
      const tail = Math.abs(load<f64>(offset, CHANCES));
      store<u32>(4 * listed, <u32>(row + offset), ADDRESSES);
      store<f64>(8 * listed, tail, TAILS);
      listed += <usize>(tail < 0.075);
    }
  }
  return listed;
}

/** Writes every draw as if it were central, which at least gives it the right sign. */
function central(row: usize): void {
  for (let i: usize = 0; i < ROW; i += 16) {
    const chance = v128.load(i, CHANCES);
    const q = sub(both(0.5), f64x2.abs(chance));
    const r = sub(both(0.180625), mul(q, q));
    const above = cubic(r, 59.10937472, 159.29113202, 50.434271938, 3.3871327179);
    const below = cubic(r, 67.1875636, 78.757757664, 17.895169469, 1);
    put(row + i, v128.or(f64x2.abs(f64x2.div(mul(q, above), below)), signOf(chance)));
  }
}

function farDeviate(depth: f64): f64 {
  const r = depth - 5;
  const above = ((0.017337203997 * r + 0.42868294337) * r + 3.081226386) * r + 6.657905115;
  return above / ((0.012258202635 * r + 0.24197894225) * r + 1);
}

/** Puts the listed draws right. */
function outer(listed: usize): void {
  store<u32>(4 * listed, <u32>SPARE, ADDRESSES);
  store<f64>(8 * listed, 0.05, TAILS);
  for (let i: usize = 0; i < 8 * listed; i += 16) v128.store(i, ordinaryLog(v128.load(i, TAILS)), TAILS);
  for (let i: usize = 0; i < 8 * listed; i += 16) {
    const depth = f64x2.sqrt(f64x2.neg(v128.load(i, TAILS)));
    const r = sub(depth, both(1.6));
    const above = cubic(r, 0.17023821103, 1.3067284816, 2.75681539, 1.4234372777);
    const near = f64x2.div(above, horner(horner(both(0.12021132975), r, 0.7370016425), r, 1));
    // A depth is left in place of a far draw, and marked by its sign.
    v128.store(i, v128.bitselect(f64x2.neg(depth), near, f64x2.gt(depth, both(5))), TAILS);
  }
  for (let i: usize = 0; i < listed; i++) {
    const address = load<u32>(4 * i, ADDRESSES);
    let deviate = load<f64>(8 * i, TAILS);
    if (deviate < 0) deviate = farDeviate(-deviate);
    store<u64>(address, reinterpret<u64>(deviate) | (load<u64>(address) & (1 << 63)));
  }
}

/** Fills a row for each coordinate, for the block that starts at `sample`. */
export function drawNormals(rows: usize, dimension: u32, sample: u64): void {
  for (let start: u32 = 0; start < dimension; start += 4) {
    drawWords(sample, 1 + start / 4);
    let listed: usize = 0;
    for (let word: u32 = 0; word < min<u32>(4, dimension - start); word++) {
      const row = rows + ROW * (start + word);
      listed = sortOut(row, WORDS + WORD_ROW * word, WORDS + WORD_ROW * ((word + 1) & 3), listed);
      central(row);
    }
    outer(listed);
  }
}
