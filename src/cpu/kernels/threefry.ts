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

function add(x: v128, y: v128): v128 {
  return i32x4.add(x, y);
}

/** Writes the words for the counters (first, 0, 0, 0) to (first, count - 1, 0, 0), rounding the count up to a four. */
export function threefryRun(out: usize, count: u32, first: u32, key0: u32, key1: u32, key2: u32, key3: u32): void {
  const k0 = i32x4.splat(key0), k1 = i32x4.splat(key1), k2 = i32x4.splat(key2), k3 = i32x4.splat(key3);
  const k4 = i32x4.splat(KEY_PARITY ^ key0 ^ key1 ^ key2 ^ key3);
  const last1 = add(k4, i32x4.splat(1)), last2 = add(k0, i32x4.splat(2)), last3 = add(k1, i32x4.splat(3));
  const last4 = add(k2, i32x4.splat(4)), last5 = add(k3, i32x4.splat(5));
  const firstKeyed = i32x4.splat(first + key0), lanesKeyed = add(k1, i32x4(0, 1, 2, 3));
  for (let i: u32 = 0; i < count; i += 4, out += 64) {
    let a = firstKeyed, b = add(lanesKeyed, i32x4.splat(i)), c = k2, d = k3;

    a = add(a, b); b = mix(b, 10, a); c = add(c, d); d = mix(d, 26, c);
    a = add(a, d); d = mix(d, 11, a); c = add(c, b); b = mix(b, 21, c);
    a = add(a, b); b = mix(b, 13, a); c = add(c, d); d = mix(d, 27, c);
    a = add(a, d); d = mix(d, 23, a); c = add(c, b); b = mix(b, 5, c);
    a = add(a, k1); b = add(b, k2); c = add(c, k3); d = add(d, last1);

    a = add(a, b); b = mix(b, 6, a); c = add(c, d); d = mix(d, 20, c);
    a = add(a, d); d = mix(d, 17, a); c = add(c, b); b = mix(b, 11, c);
    a = add(a, b); b = mix(b, 25, a); c = add(c, d); d = mix(d, 10, c);
    a = add(a, d); d = mix(d, 18, a); c = add(c, b); b = mix(b, 20, c);
    a = add(a, k2); b = add(b, k3); c = add(c, k4); d = add(d, last2);

    a = add(a, b); b = mix(b, 10, a); c = add(c, d); d = mix(d, 26, c);
    a = add(a, d); d = mix(d, 11, a); c = add(c, b); b = mix(b, 21, c);
    a = add(a, b); b = mix(b, 13, a); c = add(c, d); d = mix(d, 27, c);
    a = add(a, d); d = mix(d, 23, a); c = add(c, b); b = mix(b, 5, c);
    a = add(a, k3); b = add(b, k4); c = add(c, k0); d = add(d, last3);

    a = add(a, b); b = mix(b, 6, a); c = add(c, d); d = mix(d, 20, c);
    a = add(a, d); d = mix(d, 17, a); c = add(c, b); b = mix(b, 11, c);
    a = add(a, b); b = mix(b, 25, a); c = add(c, d); d = mix(d, 10, c);
    a = add(a, d); d = mix(d, 18, a); c = add(c, b); b = mix(b, 20, c);
    a = add(a, k4); b = add(b, k0); c = add(c, k1); d = add(d, last4);

    a = add(a, b); b = mix(b, 10, a); c = add(c, d); d = mix(d, 26, c);
    a = add(a, d); d = mix(d, 11, a); c = add(c, b); b = mix(b, 21, c);
    a = add(a, b); b = mix(b, 13, a); c = add(c, d); d = mix(d, 27, c);
    a = add(a, d); d = mix(d, 23, a); c = add(c, b); b = mix(b, 5, c);
    a = add(a, k0); b = add(b, k1); c = add(c, k2); d = add(d, last5);

    // From a vector for each word to a vector for each counter.
    const ab01 = i32x4.shuffle(a, b, 0, 4, 1, 5), ab23 = i32x4.shuffle(a, b, 2, 6, 3, 7);
    const cd01 = i32x4.shuffle(c, d, 0, 4, 1, 5), cd23 = i32x4.shuffle(c, d, 2, 6, 3, 7);
    v128.store(out, i64x2.shuffle(ab01, cd01, 0, 2), 0);
    v128.store(out, i64x2.shuffle(ab01, cd01, 1, 3), 16);
    v128.store(out, i64x2.shuffle(ab23, cd23, 0, 2), 32);
    v128.store(out, i64x2.shuffle(ab23, cd23, 1, 3), 48);
  }
}
