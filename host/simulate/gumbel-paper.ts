// The reduced variate, in which the fractiles of a lifetime extreme lie near a straight line.

import { bisect } from '../../src/math/bisect.js';
import { historiesToBound } from '../runs/ranks.js';

export const toGumbelPaper = (p: number): number => -Math.log(-Math.log(p));
export const fromGumbelPaper = (variate: number): number => Math.exp(-Math.exp(-variate));

/** Fractiles evenly spaced on the paper, over the range in which so many histories give each an interval. */
export function paperFractiles(histories: number, count: number): number[] {
  // A few histories are held in hand, so that a rounded fractile stays in range.
  const highest = Math.max(
    0.75,
    bisect(0.5, 1, (p) => historiesToBound(p) > 0.99 * histories),
  );
  const [low, high] = [toGumbelPaper(1 - highest), toGumbelPaper(highest)];
  return Array.from({ length: count }, (_, i) => fromGumbelPaper(low + ((high - low) * i) / (count - 1)));
}
