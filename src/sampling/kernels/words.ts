// Threefry4x32-20 for a block of samples, four at a time. Twin: `wordsOf` in src/sampling/normals.ts.
import { BLOCK } from './contract';
import { at, put } from './rows';

/** The bytes of one word for every sample. */
export const WORD_ROW: usize = 4 * BLOCK;
/** Four such rows, which hold the counters and then the random words. */
export const WORDS = memory.data(4 * 4 * BLOCK, 16);
/** The key and its parity, and then the same again, so that any four in turn lie together. */
const SCHEDULE = memory.data(4 * 10, 16);

export function setKey(k0: u32, k1: u32, k2: u32, k3: u32): void {
  for (let copy = SCHEDULE; copy <= SCHEDULE + 20; copy += 20) {
    put(copy, i32x4(k0, k1, k2, k3));
    store<u32>(copy, 0x1bd11bda ^ k0 ^ k1 ^ k2 ^ k3, 16);
  }
}

function keyWord(index: u32): v128 {
  return v128.load32_splat(SCHEDULE + 4 * index);
}

function mixed(word: v128, by: i32, sum: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(word, by), i32x4.shr_u(word, 32 - by)), sum);
}

/** Four rounds, by their rotations, and the injection of the key that follows. */
function rounds(injection: u32, r0: i32, r1: i32, r2: i32, r3: i32, r4: i32, r5: i32, r6: i32, r7: i32): void {
  const keyA = keyWord(injection), keyB = keyWord(injection + 1), keyC = keyWord(injection + 2);
  const keyD = i32x4.add(keyWord(injection + 3), i32x4.splat(injection));
  for (let i: usize = 0; i < WORD_ROW; i += 16) {
    let a = v128.load(i, WORDS), b = v128.load(i, WORDS + WORD_ROW);
    let c = v128.load(i, WORDS + 2 * WORD_ROW), d = v128.load(i, WORDS + 3 * WORD_ROW);
    a = i32x4.add(a, b); b = mixed(b, r0, a); c = i32x4.add(c, d); d = mixed(d, r1, c);
    a = i32x4.add(a, d); d = mixed(d, r2, a); c = i32x4.add(c, b); b = mixed(b, r3, c);
    a = i32x4.add(a, b); b = mixed(b, r4, a); c = i32x4.add(c, d); d = mixed(d, r5, c);
    a = i32x4.add(a, d); d = mixed(d, r6, a); c = i32x4.add(c, b); b = mixed(b, r7, c);
    v128.store(i, i32x4.add(a, keyA), WORDS);
    v128.store(i, i32x4.add(b, keyB), WORDS + WORD_ROW);
    v128.store(i, i32x4.add(c, keyC), WORDS + 2 * WORD_ROW);
    v128.store(i, i32x4.add(d, keyD), WORDS + 3 * WORD_ROW);
  }
}

/** Fills WORDS with one group's words for the block that starts at `sample`. */
export function drawWords(sample: u64, group: u32): void {
  const start = i32x4.splat(<u32>sample);
  const key = at(SCHEDULE);
  const high = i32x4.splat(<u32>(sample >> 32) + i32x4.extract_lane(key, 1));
  const third = i32x4.splat(group + i32x4.extract_lane(key, 2));
  let low = i32x4.add(start, i32x4(0, 1, 2, 3));
  for (let i: usize = 0; i < WORD_ROW; i += 16) {
    v128.store(i, i32x4.add(low, keyWord(0)), WORDS);
    // A comparison gives -1 where the low word has wrapped.
    v128.store(i, i32x4.sub(high, i32x4.lt_u(low, start)), WORDS + WORD_ROW);
    v128.store(i, third, WORDS + 2 * WORD_ROW);
    v128.store(i, keyWord(3), WORDS + 3 * WORD_ROW);
    low = i32x4.add(low, i32x4.splat(4));
  }
  for (let injection: u32 = 1; injection <= 5; injection++) {
    if (injection & 1) rounds(injection, 10, 26, 11, 21, 13, 27, 23, 5);
    else rounds(injection, 6, 20, 17, 11, 25, 10, 18, 20);
  }
}
