// One target's extremes in order of severity, from kept samples or from a histogram.

import type { Bin } from '../../src/histories/histogram.js';
import { firstIndex } from '../../src/math/bisect.js';
import { firstAnswer } from './bracket.js';
import { type Moments, momentsOf } from './moments.js';
import type { Ranking } from './ranking.js';
import type { Fractile } from './simulation.js';
import type { Surveyed } from './survey.js';

export interface Ordered {
  moments(): Moments;
  /** The severity of this rank, counted from 1. */
  at(rank: number): { severity: number; binning?: Fractile['binning'] };
  countAbove(severity: number): number;
}

export function orderedSamples(ranking: Ranking): Ordered {
  const { severities } = ranking;
  return {
    moments() {
      const middle = ranking.at(severities.length >> 1);
      let sum = 0;
      let squares = 0;
      for (let i = 0; i < severities.length; i++) {
        const deviation = severities[i] - middle;
        sum += deviation;
        squares += deviation * deviation;
      }
      return momentsOf(middle, severities.length, sum, squares);
    },
    at: (rank) => ({ severity: ranking.at(rank - 1) }),
    countAbove: (severity) => severities.length - ranking.countBelow(severity, true),
  };
}

/** Turns to the `whole` only for what the survey left out. */
export function orderedSurvey({ moments, brackets }: Surveyed, whole: () => Ordered): Ordered {
  return {
    moments: () => moments ?? whole().moments(),
    at(rank) {
      const severity = firstAnswer(brackets, (bracket) => bracket.at(rank - 1));
      return severity === undefined ? whole().at(rank) : { severity };
    },
    countAbove: (severity) => whole().countAbove(severity),
  };
}

/** A bin's lowest and highest samples are known exactly. The others are taken as evenly spaced between them. */
export function orderedBins(bins: readonly Omit<Bin, 'witness'>[]): Ordered {
  const through = new Float64Array(bins.length);
  for (let i = 0; i < bins.length; i++) through[i] = (through[i - 1] ?? 0) + bins[i].count;
  return {
    moments() {
      const centres = bins.map(({ low, high }) => (low + high) / 2);
      const middle = centres[bins.length >> 1];
      let [sum, squares] = [0, 0];
      for (const [i, { count }] of bins.entries()) {
        sum += count * (centres[i] - middle);
        squares += count * (centres[i] - middle) * (centres[i] - middle);
      }
      return momentsOf(middle, through[bins.length - 1], sum, squares);
    },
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
