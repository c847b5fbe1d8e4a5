// Counts of extremes in fixed bins. A bin's words are integer sums and maxima, so merges in any order agree.
// Twin of `add`: shaders/histories/tally.wgsl.
import type { Batch } from './common/batch.js';

/**
 * Bins are spaced like floating-point numbers, outward from each target's centre: `2^bits` of them across the first
 * `unit` on either side, and as many again at each doubling of the distance. The centre itself has a bin of its own.
 */
export interface Bins {
  readonly bits: number;
  /** For each target, its centre and then its unit, which is a power of two. */
  readonly axes: Float32Array<ArrayBuffer>;
}

export const OCTAVES = 16;

/**
 * The words of a bin. Minima are kept as maxima of inverted words, so that an empty bin is all zero. The last three
 * describe the bin's witness, its earliest history, from which the loads at any fractile can be replayed.
 */
const [COUNT, INVERTED_LOW, HIGH, INVERTED_HISTORY, STEP, VALUE] = [0, 1, 2, 3, 4, 5];
const BIN_WORDS = 6;
/** A list of occupied bins gives each one's index and then its words. */
const LISTED_WORDS = 1 + BIN_WORDS;

export const binsPerSide = (bits: number): number => OCTAVES << bits;
const binsPerTarget = (bits: number): number => 2 * binsPerSide(bits) + 1;
export const histogramBytes = (bits: number, targets: number): number => 4 * BIN_WORDS * binsPerTarget(bits) * targets;

export function sameBins(a: Bins, b: Bins): boolean {
  return a.bits === b.bits && a.axes.length === b.axes.length && a.axes.every((value, i) => value === b.axes[i]);
}

const asFloat = new Float32Array(1);
const asBits = new Uint32Array(asFloat.buffer);

/** A key is an f32's bits, rearranged to order as the value does. */
function valueOfKey(key: number): number {
  asBits[0] = key >>> 31 ? key & 0x7fffffff : ~key;
  return asFloat[0];
}

/** One history's extreme at one target. */
export interface Sample {
  readonly history: number;
  readonly step: number;
  readonly value: number;
}

export interface Bin {
  readonly count: number;
  readonly low: number;
  readonly high: number;
  readonly witness: Sample;
}

/** Lists the occupied bins of a histogram's words. */
export function listOccupied(words: Uint32Array): Uint32Array<ArrayBuffer> {
  let length = 0;
  for (let bin = 0; bin < words.length; bin += BIN_WORDS) if (words[bin + COUNT]) length += LISTED_WORDS;
  const list = new Uint32Array(length);
  for (let bin = 0, at = 0; at < length; bin += BIN_WORDS) {
    if (!words[bin + COUNT]) continue;
    list[at++] = bin / BIN_WORDS;
    for (let word = 0; word < BIN_WORDS; word++) list[at++] = words[bin + word];
  }
  return list;
}

export class Histogram {
  readonly words: Uint32Array;

  constructor(readonly bins: Bins) {
    this.words = new Uint32Array(histogramBytes(bins.bits, bins.axes.length / 2) / 4);
  }

  add({ first, count, values, steps }: Omit<Batch, 'contributions'>): void {
    const { words } = this;
    const { bits, axes } = this.bins;
    const [targets, side, perTarget] = [axes.length / 2, binsPerSide(bits), binsPerTarget(bits)];
    const valueBits = new Int32Array(values.buffer, values.byteOffset, values.length);
    const axisBits = new Uint32Array(axes.buffer);
    // One target at a time keeps its bins in the cache.
    for (let target = 0; target < targets; target++) {
      for (let row = 0, i = target; row < count; row++, i += targets) {
        const distance = Math.fround(values[i] - axes[2 * target]);
        asFloat[0] = Math.abs(distance) + axes[2 * target + 1];
        const out = 1 + Math.min((asBits[0] - axisBits[2 * target + 1]) >>> (23 - bits), side - 1);
        const bin = BIN_WORDS * (target * perTarget + side + Math.sign(distance) * out);
        const key = (valueBits[i] ^ ((valueBits[i] >> 31) | 0x80000000)) >>> 0;
        this.join(bin, 1, ~key >>> 0, key);
        if (~(first + row) >>> 0 > words[bin + INVERTED_HISTORY]) this.setWitness(bin, ~(first + row), steps[i], key);
      }
    }
  }

  /** Adds the listed bins of a histogram of other histories. */
  merge(list: Uint32Array): void {
    for (let at = 1; at < list.length; at += LISTED_WORDS) {
      const bin = BIN_WORDS * list[at - 1];
      this.join(bin, list[at + COUNT], list[at + INVERTED_LOW], list[at + HIGH]);
      if (list[at + INVERTED_HISTORY] > this.words[bin + INVERTED_HISTORY])
        this.setWitness(bin, list[at + INVERTED_HISTORY], list[at + STEP], list[at + VALUE]);
    }
  }

  /** A target's occupied bins, from low values to high. */
  binsOf(target: number): Bin[] {
    const size = BIN_WORDS * binsPerTarget(this.bins.bits);
    const words = this.words.subarray(target * size, (target + 1) * size);
    const bins: Bin[] = [];
    for (let bin = 0; bin < size; bin += BIN_WORDS) {
      if (!words[bin + COUNT]) continue;
      bins.push({
        count: words[bin + COUNT],
        low: valueOfKey(~words[bin + INVERTED_LOW]),
        high: valueOfKey(words[bin + HIGH]),
        witness: {
          history: ~words[bin + INVERTED_HISTORY],
          step: words[bin + STEP],
          value: valueOfKey(words[bin + VALUE]),
        },
      });
    }
    return bins;
  }

  private join(bin: number, count: number, invertedLow: number, high: number): void {
    const { words } = this;
    words[bin + COUNT] += count;
    if (invertedLow > words[bin + INVERTED_LOW]) words[bin + INVERTED_LOW] = invertedLow;
    if (high > words[bin + HIGH]) words[bin + HIGH] = high;
  }

  private setWitness(bin: number, invertedHistory: number, step: number, key: number): void {
    this.words[bin + INVERTED_HISTORY] = invertedHistory;
    this.words[bin + STEP] = step;
    this.words[bin + VALUE] = key;
  }
}
