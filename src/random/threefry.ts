export type Words = readonly [number, number, number, number];

/** Rotation distances, two a round, repeating every eight rounds. */
const ROTATIONS = [10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20];
const KEY_PARITY = 0x1bd11bda;

const rotate = (word: number, by: number) => (word << by) | (word >>> (32 - by));

/** Threefry4x32 (Salmon et al., 2011): four random unsigned words for each counter and key. Twin: threefry.wgsl. */
export function threefry(counter: Words, key: Words, rounds: 13 | 20 = 20): Words {
  const schedule = [key[0], key[1], key[2], key[3], KEY_PARITY ^ key[0] ^ key[1] ^ key[2] ^ key[3]];
  let a = (counter[0] + key[0]) | 0;
  let b = (counter[1] + key[1]) | 0;
  let c = (counter[2] + key[2]) | 0;
  let d = (counter[3] + key[3]) | 0;
  for (let done = 0, r = 0; done < rounds; r = (r + 4) & 15) {
    a = (a + b) | 0;
    b = rotate(b, ROTATIONS[r]) ^ a;
    c = (c + d) | 0;
    d = rotate(d, ROTATIONS[r + 1]) ^ c;
    if (++done === rounds) break;
    a = (a + d) | 0;
    d = rotate(d, ROTATIONS[r + 2]) ^ a;
    c = (c + b) | 0;
    b = rotate(b, ROTATIONS[r + 3]) ^ c;
    if (++done & 3) continue;
    const injection = done >> 2;
    a = (a + schedule[injection % 5]) | 0;
    b = (b + schedule[(injection + 1) % 5]) | 0;
    c = (c + schedule[(injection + 2) % 5]) | 0;
    d = (d + schedule[(injection + 3) % 5] + injection) | 0;
  }
  return [a >>> 0, b >>> 0, c >>> 0, d >>> 0];
}

/** A seed of up to 53 bits as its low and high words. */
export function seedWords(seed: number): [number, number] {
  return [seed % 2 ** 32, Math.floor(seed / 2 ** 32)];
}
