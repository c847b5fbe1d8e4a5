// One target's extremes in order of severity, from kept samples or from a histogram.
import { firstIndex } from '../../src/bisect.js';
import type { Bin } from '../../src/histories/histogram.js';
import type { Fractile } from './simulation.js';

export interface Ordered {
  moments(): { mean: number; sd: number };
  /** The severity of this rank, counted from 1. */
  at(rank: number): { severity: number; binning?: Fractile['binning'] };
  countAbove(severity: number): number;
}

function momentsOf(size: number, value: (i: number) => number, weight: (i: number) => number) {
  let [count, sum, squares] = [0, 0, 0];
  // Sums about a middle value do not cancel.
  const middle = value(size >> 1);
  for (let i = 0; i < size; i++) {
    const deviation = value(i) - middle;
    count += weight(i);
    sum += weight(i) * deviation;
    squares += weight(i) * deviation * deviation;
  }
  const variance = count > 1 ? Math.max(0, squares - (sum * sum) / count) / (count - 1) : 0;
  return { mean: middle + sum / count, sd: Math.sqrt(variance) };
}

export function orderedSamples(sorted: Float32Array): Ordered {
  return {
    moments: () =>
      momentsOf(
        sorted.length,
        (i) => sorted[i],
        () => 1,
      ),
    at: (rank) => ({ severity: sorted[rank - 1] }),
    countAbove: (severity) => sorted.length - firstIndex(sorted.length, (i) => sorted[i] > severity),
  };
}

/** A bin's lowest and highest samples are known exactly. The others are taken as evenly spaced between them. */
export function orderedBins(bins: readonly Omit<Bin, 'witness'>[]): Ordered {
  const through = new Float64Array(bins.length);
  for (let i = 0; i < bins.length; i++) through[i] = (through[i - 1] ?? 0) + bins[i].count;
  return {
    moments: () =>
      momentsOf(
        bins.length,
        (i) => (bins[i].low + bins[i].high) / 2,
        (i) => bins[i].count,
      ),
    at(rank) {
      const i = firstIndex(bins.length, (k) => through[k] >= rank);
      const { count, low, high } = bins[i];
      const share = count > 1 ? 1 - (through[i] - rank) / (count - 1) : 0;
      const known = share === 0 || share === 1;
      return {
        severity: low + share * (high - low),
        binning: {
          // The order statistic of a uniform sample.
          standardError: (high - low) * Math.sqrt((share * (1 - share)) / count),
          worstError: known ? 0 : (high - low) * Math.max(share, 1 - share),
        },
      };
    },
    countAbove(severity) {
      const i = firstIndex(bins.length, (k) => bins[k].high > severity);
      if (i === bins.length) return 0;
      const { count, low, high } = bins[i];
      const inBin = severity < low ? count : Math.ceil(((count - 1) * (high - severity)) / (high - low));
      return through[bins.length - 1] - through[i] + inBin;
    },
  };
}
