export type Words = readonly [number, number, number, number];

const KEY_PARITY = 0x1bd11bda;

const rotate = (word: number, by: number) => (word << by) | (word >>> (32 - by));

/**
 * Threefry4x32 (Salmon et al., 2011): writes the four random words of a counter and key. Twin: threefry.wgsl.
 * It allocates nothing, since a summary draws half a million times.
 */
export function threefryInto(out: Int32Array, counter: Int32Array, key: Int32Array, rounds: 13 | 20 = 20): void {
  let k0 = key[0];
  let k1 = key[1];
  let k2 = key[2];
  let k3 = key[3];
  let k4 = KEY_PARITY ^ k0 ^ k1 ^ k2 ^ k3;
  let a = (counter[0] + k0) | 0;
  let b = (counter[1] + k1) | 0;
  let c = (counter[2] + k2) | 0;
  let d = (counter[3] + k3) | 0;
  for (let done = 0; done < rounds; ) {
    // The rotation distances repeat every eight rounds. As constants, each rotation is one instruction.
    if (done % 8 === 0) {
      a = (a + b) | 0;
      b = rotate(b, 10) ^ a;
      c = (c + d) | 0;
      d = rotate(d, 26) ^ c;
      a = (a + d) | 0;
      d = rotate(d, 11) ^ a;
      c = (c + b) | 0;
      b = rotate(b, 21) ^ c;
      a = (a + b) | 0;
      b = rotate(b, 13) ^ a;
      c = (c + d) | 0;
      d = rotate(d, 27) ^ c;
      a = (a + d) | 0;
      d = rotate(d, 23) ^ a;
      c = (c + b) | 0;
      b = rotate(b, 5) ^ c;
    } else {
      a = (a + b) | 0;
      b = rotate(b, 6) ^ a;
      c = (c + d) | 0;
      d = rotate(d, 20) ^ c;
      if (done + 1 === rounds) break;
      a = (a + d) | 0;
      d = rotate(d, 17) ^ a;
      c = (c + b) | 0;
      b = rotate(b, 11) ^ c;
      a = (a + b) | 0;
      b = rotate(b, 25) ^ a;
      c = (c + d) | 0;
      d = rotate(d, 10) ^ c;
      a = (a + d) | 0;
      d = rotate(d, 18) ^ a;
      c = (c + b) | 0;
      b = rotate(b, 20) ^ c;
    }
    done += 4;

    // The key's five words move round by one for each injection.
    const spent = k0;
    k0 = k1;
    k1 = k2;
    k2 = k3;
    k3 = k4;
    k4 = spent;
    a = (a + k0) | 0;
    b = (b + k1) | 0;
    c = (c + k2) | 0;
    d = (d + k3 + (done >> 2)) | 0;
  }
  out[0] = a;
  out[1] = b;
  out[2] = c;
  out[3] = d;
}

const [drawn, counterWords, keyWords] = [new Int32Array(4), new Int32Array(4), new Int32Array(4)];

/** The same, as four unsigned words of their own. */
export function threefry(counter: Words, key: Words, rounds: 13 | 20 = 20): Words {
  for (let i = 0; i < 4; i++) {
    counterWords[i] = counter[i];
    keyWords[i] = key[i];
  }
  threefryInto(drawn, counterWords, keyWords, rounds);
  return [drawn[0] >>> 0, drawn[1] >>> 0, drawn[2] >>> 0, drawn[3] >>> 0];
}

/** A seed of up to 53 bits as its low and high words. */
export function seedWords(seed: number): [number, number] {
  return [seed % 2 ** 32, Math.floor(seed / 2 ** 32)];
}
