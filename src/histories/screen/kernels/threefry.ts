// Threefry4x32-20, once in scalars and once in four lanes. Twin: src/random/threefry.ts.

const KEY_PARITY: u32 = 0x1bd11bda;

// AssemblyScript has no tuples, so the rounds are written out over four variables.

/** The four words for the counter (a, b, c, d) and the key (k0, k1, k2, k3). */
export function threefry(a: u32, b: u32, c: u32, d: u32, k0: u32, k1: u32, k2: u32, k3: u32): v128 {
  const k4 = KEY_PARITY ^ k0 ^ k1 ^ k2 ^ k3;
  a += k0; b += k1; c += k2; d += k3;

  a += b; b = rotl(b, 10) ^ a; c += d; d = rotl(d, 26) ^ c;
  a += d; d = rotl(d, 11) ^ a; c += b; b = rotl(b, 21) ^ c;
  a += b; b = rotl(b, 13) ^ a; c += d; d = rotl(d, 27) ^ c;
  a += d; d = rotl(d, 23) ^ a; c += b; b = rotl(b, 5) ^ c;
  a += k1; b += k2; c += k3; d += k4 + 1;

  a += b; b = rotl(b, 6) ^ a; c += d; d = rotl(d, 20) ^ c;
  a += d; d = rotl(d, 17) ^ a; c += b; b = rotl(b, 11) ^ c;
  a += b; b = rotl(b, 25) ^ a; c += d; d = rotl(d, 10) ^ c;
  a += d; d = rotl(d, 18) ^ a; c += b; b = rotl(b, 20) ^ c;
  a += k2; b += k3; c += k4; d += k0 + 2;

  a += b; b = rotl(b, 10) ^ a; c += d; d = rotl(d, 26) ^ c;
  a += d; d = rotl(d, 11) ^ a; c += b; b = rotl(b, 21) ^ c;
  a += b; b = rotl(b, 13) ^ a; c += d; d = rotl(d, 27) ^ c;
  a += d; d = rotl(d, 23) ^ a; c += b; b = rotl(b, 5) ^ c;
  a += k3; b += k4; c += k0; d += k1 + 3;

  a += b; b = rotl(b, 6) ^ a; c += d; d = rotl(d, 20) ^ c;
  a += d; d = rotl(d, 17) ^ a; c += b; b = rotl(b, 11) ^ c;
  a += b; b = rotl(b, 25) ^ a; c += d; d = rotl(d, 10) ^ c;
  a += d; d = rotl(d, 18) ^ a; c += b; b = rotl(b, 20) ^ c;
  a += k4; b += k0; c += k1; d += k2 + 4;

  a += b; b = rotl(b, 10) ^ a; c += d; d = rotl(d, 26) ^ c;
  a += d; d = rotl(d, 11) ^ a; c += b; b = rotl(b, 21) ^ c;
  a += b; b = rotl(b, 13) ^ a; c += d; d = rotl(d, 27) ^ c;
  a += d; d = rotl(d, 23) ^ a; c += b; b = rotl(b, 5) ^ c;
  a += k0; b += k1; c += k2; d += k3 + 5;

  return i32x4(a, b, c, d);
}

function mix(word: v128, by: i32, sum: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(word, by), i32x4.shr_u(word, 32 - by)), sum);
}

/**
 * Four rounds and the key injection after them, on groups of four counters that have a vector for each word. A round
 * waits for the last, so short sweeps over many groups keep the processor busier than whole calls in turn.
 */
function sweep(from: usize, to: usize, odd: bool, k0: u32, k1: u32, k2: u32, k3: u32): void {
  const keyA = i32x4.splat(k0), keyB = i32x4.splat(k1), keyC = i32x4.splat(k2), keyD = i32x4.splat(k3);
  for (let at = from; at < to; at += 64) {
    let a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48);
    a = i32x4.add(a, b); b = mix(b, odd ? 10 : 6, a); c = i32x4.add(c, d); d = mix(d, odd ? 26 : 20, c);
    a = i32x4.add(a, d); d = mix(d, odd ? 11 : 17, a); c = i32x4.add(c, b); b = mix(b, odd ? 21 : 11, c);
    a = i32x4.add(a, b); b = mix(b, odd ? 13 : 25, a); c = i32x4.add(c, d); d = mix(d, odd ? 27 : 10, c);
    a = i32x4.add(a, d); d = mix(d, odd ? 23 : 18, a); c = i32x4.add(c, b); b = mix(b, odd ? 5 : 20, c);
    v128.store(at, i32x4.add(a, keyA));
    v128.store(at, i32x4.add(b, keyB), 16);
    v128.store(at, i32x4.add(c, keyC), 32);
    v128.store(at, i32x4.add(d, keyD), 48);
  }
}

/** Small enough to stay in the first-level cache between sweeps. */
const SWEEP_BYTES: usize = 8192;

/** Writes the words for the counter (first, index, third, 0) of each index in a list, rounded up to a four. */
export function threefryMany(out: usize, indices: usize, count: u32, first: u32, third: u32, k0: u32, k1: u32, k2: u32, k3: u32): void {
  const k4 = KEY_PARITY ^ k0 ^ k1 ^ k2 ^ k3;
  for (let from = out, end = out + 16 * count; from < end; from += SWEEP_BYTES) {
    const to = min(from + SWEEP_BYTES, end);
    for (let at = from; at < to; at += 64, indices += 16) {
      v128.store(at, i32x4.splat(first + k0));
      v128.store(at, i32x4.add(v128.load(indices), i32x4.splat(k1)), 16);
      v128.store(at, i32x4.splat(third + k2), 32);
      v128.store(at, i32x4.splat(k3), 48);
    }
    inline.always(sweep(from, to, true, k1, k2, k3, k4 + 1));
    inline.always(sweep(from, to, false, k2, k3, k4, k0 + 2));
    inline.always(sweep(from, to, true, k3, k4, k0, k1 + 3));
    inline.always(sweep(from, to, false, k4, k0, k1, k2 + 4));
    inline.always(sweep(from, to, true, k0, k1, k2, k3 + 5));

    // From a vector for each word to a vector for each counter.
    for (let at = from; at < to; at += 64) {
      const a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48);
      const ab01 = i32x4.shuffle(a, b, 0, 4, 1, 5), ab23 = i32x4.shuffle(a, b, 2, 6, 3, 7);
      const cd01 = i32x4.shuffle(c, d, 0, 4, 1, 5), cd23 = i32x4.shuffle(c, d, 2, 6, 3, 7);
      v128.store(at, i64x2.shuffle(ab01, cd01, 0, 2));
      v128.store(at, i64x2.shuffle(ab01, cd01, 1, 3), 16);
      v128.store(at, i64x2.shuffle(ab23, cd23, 0, 2), 32);
      v128.store(at, i64x2.shuffle(ab23, cd23, 1, 3), 48);
    }
  }
}
