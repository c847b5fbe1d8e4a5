// Counts of extremes in fixed bins. Everything in it is an integer sum or maximum, so merges in any order agree.
// Twin of `add`: shaders/tally.wgsl.

/**
 * Bins are spaced like floating-point numbers, outward from each target's centre: `2^bits` of them across the first
 * `unit` on either side, and as many again at each doubling of the distance. The centre itself has a bin of its own.
 */
export interface Bins {
  readonly bits: number;
  /** For each target, its centre and then its unit, which is a power of two. */
  readonly axes: Float32Array<ArrayBuffer>;
}

const OCTAVES = 12;
/** A bin holds its count, then the keys of its lowest value (inverted, so that zero means empty) and its highest. */
export const BIN_WORDS = 3;

export const binsPerSide = (bits: number): number => OCTAVES << bits;
export const binsPerTarget = (bits: number): number => 2 * binsPerSide(bits) + 1;
export const histogramWords = ({ bits, axes }: Bins): number => (axes.length / 2) * binsPerTarget(bits) * BIN_WORDS;

const asFloat = new Float32Array(1);
const asBits = new Uint32Array(asFloat.buffer);

/** A key is an f32's bits, rearranged to order as the value does. */
function valueOfKey(key: number): number {
  asBits[0] = key >>> 31 ? key & 0x7fffffff : ~key;
  return asFloat[0];
}

export interface Bin {
  readonly count: number;
  readonly low: number;
  readonly high: number;
}

export class Histogram {
  constructor(
    readonly bins: Bins,
    readonly words = new Uint32Array(histogramWords(bins)),
  ) {}

  /** `values` runs over histories, then targets. */
  add(values: Float32Array): void {
    const { words } = this;
    const { bits, axes } = this.bins;
    const [targets, side, perTarget] = [axes.length / 2, binsPerSide(bits), binsPerTarget(bits)];
    const valueBits = new Int32Array(values.buffer, values.byteOffset, values.length);
    const axisBits = new Uint32Array(axes.buffer);
    // One target at a time keeps its bins in the cache.
    for (let target = 0; target < targets; target++) {
      for (let i = target; i < values.length; i += targets) {
        const distance = Math.fround(values[i] - axes[2 * target]);
        asFloat[0] = Math.abs(distance) + axes[2 * target + 1];
        const out = 1 + Math.min((asBits[0] - axisBits[2 * target + 1]) >>> (23 - bits), side - 1);
        const bin = BIN_WORDS * (target * perTarget + side + Math.sign(distance) * out);
        const key = (valueBits[i] ^ ((valueBits[i] >> 31) | 0x80000000)) >>> 0;
        words[bin]++;
        words[bin + 1] = Math.max(words[bin + 1], ~key >>> 0);
        words[bin + 2] = Math.max(words[bin + 2], key);
      }
    }
  }

  /** Adds the words of another histogram on the same bins. */
  merge(other: Uint32Array): void {
    const { words } = this;
    for (let bin = 0; bin < words.length; bin += BIN_WORDS) {
      if (other[bin] === 0) continue;
      words[bin] += other[bin];
      words[bin + 1] = Math.max(words[bin + 1], other[bin + 1]);
      words[bin + 2] = Math.max(words[bin + 2], other[bin + 2]);
    }
  }

  /** A target's occupied bins, from low values to high. */
  binsOf(target: number): Bin[] {
    const size = BIN_WORDS * binsPerTarget(this.bins.bits);
    const words = this.words.subarray(target * size, (target + 1) * size);
    const bins: Bin[] = [];
    for (let bin = 0; bin < size; bin += BIN_WORDS) {
      if (words[bin])
        bins.push({ count: words[bin], low: valueOfKey(~words[bin + 1]), high: valueOfKey(words[bin + 2]) });
    }
    return bins;
  }
}
