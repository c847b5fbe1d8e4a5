// Standard normal draws as a pure function of seed, sample and coordinate. Twin: shaders/sampling/normals.wgsl.
import { seedWords, threefry, type Words } from '../random/threefry.js';

/** Named in every sampled result. It changes whenever a seed would give other samples. */
export const SAMPLING_STREAM = 1;

/** Each use has its own key, so that none shares a draw with another. */
export const Purpose = { samples: 0, chains: 1, probes: 2, pilot: 3, piers: 4, phases: 5 } as const;

export const keyFor = (seed: number, purpose: number): Words => [...seedWords(seed), purpose, SAMPLING_STREAM];

/** How far out a standard normal is exceeded with this chance, up to 1/2. Wichura's PPND7 (1988), good to 7 digits. */
function normalDeviate(tail: number): number {
  if (tail >= 0.075) {
    const q = 0.5 - tail;
    const r = 0.180625 - q * q;
    const above = ((59.10937472 * r + 159.29113202) * r + 50.434271938) * r + 3.3871327179;
    return (q * above) / (((67.1875636 * r + 78.757757664) * r + 17.895169469) * r + 1);
  }
  const depth = Math.sqrt(-Math.log(tail));
  if (depth <= 5) {
    const r = depth - 1.6;
    const above = ((0.17023821103 * r + 1.3067284816) * r + 2.75681539) * r + 1.4234372777;
    return above / ((0.12021132975 * r + 0.7370016425) * r + 1);
  }
  const r = depth - 5;
  const above = ((0.017337203997 * r + 0.42868294337) * r + 3.081226386) * r + 6.657905115;
  return above / ((0.012258202635 * r + 0.24197894225) * r + 1);
}

/**
 * The word's top bit is the sign and the rest the tail chance. The low half of a neighbouring word, which all but
 * never matters to its own draw, refines that chance to 2^-48. So the result is finite and reaches 7.9.
 */
function normalOf(word: number, neighbour: number): number {
  const deviate = normalDeviate(((word & 0x7fffffff) + ((neighbour & 0xffff) + 0.5) / 65_536) / 4_294_967_296);
  return word >>> 31 ? -deviate : deviate;
}

/** Four words of a sample. Group 0 is for choices, and the groups after it hold four coordinates each. */
export function wordsOf(key: Words, sample: number, group: number, run = 0): Words {
  return threefry([sample >>> 0, (sample / 4_294_967_296) >>> 0, group, run], key);
}

export function normalsOf(key: Words, sample: number, dimension: number, run = 0): number[] {
  const normals: number[] = [];
  for (let group = 1; normals.length < dimension; group++) {
    const words = wordsOf(key, sample, group, run);
    for (let i = 0; i < 4 && normals.length < dimension; i++) normals.push(normalOf(words[i], words[(i + 1) & 3]));
  }
  return normals;
}
