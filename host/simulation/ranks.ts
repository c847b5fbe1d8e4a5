// Which order statistics estimate a fractile and bound it. Ranks count from 1, in order of severity.
import jStat from 'jstat';
import { firstIndex } from '../../src/bisect.js';
import { normalCdf } from '../../src/distributions/standard-normal.js';

/** The chance left outside a 95% interval at each end. */
const TAIL = 0.025;

/** ceil(pN), allowing for a product such as 0.07 x 100 that lands just above a whole number in binary. */
export function rankOf(p: number, histories: number): number {
  return Math.max(1, Math.ceil(p * histories * (1 - 1e-14)));
}

/** P(at most k of n samples lie below the p-fractile). */
function binomialCdf(k: number, n: number, p: number): number {
  const variance = n * p * (1 - p);
  // jStat's continued fraction stops after 100 terms, too few for a wide binomial. There the normal limit, with
  // Cornish and Fisher's term for skewness, gives the same ranks.
  if (variance <= 1e4) return k >= n ? 1 : 1 - jStat.beta.cdf(p, k + 1, n - k);
  const sd = Math.sqrt(variance);
  const z = Math.max(-9, Math.min(9, (k + 0.5 - n * p) / sd));
  return normalCdf(z - ((1 - 2 * p) * (z * z - 1)) / (6 * sd));
}

/**
 * The ranks that enclose the p-fractile with at least 95% confidence, whatever the distribution. An end beyond the
 * sample, 0 or n + 1, means that the histories are too few to bound that side.
 */
export function intervalRanks(p: number, n: number): [low: number, high: number] {
  return [
    firstIndex(n + 1, (k) => binomialCdf(k, n, p) > TAIL),
    firstIndex(n + 1, (k) => binomialCdf(k, n, p) >= 1 - TAIL) + 1,
  ];
}

/** The fewest histories whose least and most severe samples bound the p-fractile. */
export function historiesToBound(p: number): number {
  return Math.ceil(Math.log(TAIL) / Math.log(Math.max(p, 1 - p)));
}
