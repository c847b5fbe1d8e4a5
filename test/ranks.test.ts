import fc from 'fast-check';
import jStat from 'jstat';
import { expect, test } from 'vitest';
import { radixSort } from '../host/simulation/radix-sort.js';
import { historiesToBound, intervalRanks, rankOf } from '../host/simulation/ranks.js';
import { shortest } from '../host/simulation/shortest.js';

/** P(from <= X <= to) for a binomial X, term by term. */
function binomialBetween(from, to, n, p) {
  const reach = 12 * Math.sqrt(n * p * (1 - p)) + 30;
  let sum = 0;
  for (let k = Math.max(from, 0, Math.floor(n * p - reach)); k <= Math.min(to, n, n * p + reach); k++) {
    sum += Math.exp(jStat.combinationln(n, k) + k * Math.log(p) + (n - k) * Math.log1p(-p));
  }
  return sum;
}

test('the rank is ceil(pN), also where the product is inexact in binary', () => {
  expect([rankOf(0.07, 100), rankOf(0.95, 1000), rankOf(0.95, 1001), rankOf(1e-9, 10), rankOf(0.5, 1)]).toEqual([
    7, 950, 951, 1, 1,
  ]);
});

test("the median's interval from 100 samples runs from rank 40 to 61, as in the tables", () => {
  expect(intervalRanks(0.5, 100)).toEqual([40, 61]);
});

test.each([10, 100, 1000, 20_000, 45_000, 1e6, 1e7])(
  'intervals from %d samples are the narrowest that leave 2.5% at each end',
  (n) => {
    for (const p of [0.001, 0.05, 0.5, 0.95, 0.99, 0.999, 0.99999]) {
      const [low, high] = intervalRanks(p, n);
      const where = `p = ${p}, ranks ${low} and ${high}`;
      expect(binomialBetween(0, low - 1, n, p), where).toBeLessThanOrEqual(0.025);
      expect(binomialBetween(0, low, n, p), where).toBeGreaterThan(0.025);
      expect(binomialBetween(high, n, n, p), where).toBeLessThanOrEqual(0.025);
      expect(binomialBetween(high - 1, n, n, p), where).toBeGreaterThan(0.025);
    }
  },
);

test('the fewest histories that bound a fractile put its interval inside the sample', () => {
  for (const p of [0.5, 0.95, 0.999]) {
    const n = historiesToBound(p);
    expect([intervalRanks(p, n)[1], intervalRanks(p, n - 1)[1]]).toEqual([n, n]);
  }
});

const singles = fc.float({ noNaN: true, noDefaultInfinity: true });

test('the radix sort agrees with the built-in one', () => {
  const arrays = fc.array(singles, { maxLength: 2000, size: 'max' }).map((values) => Float32Array.from(values));
  fc.assert(
    fc.property(arrays, (values) => void expect(radixSort(values.slice())).toEqual(values.sort())),
    { seed: 1, numRuns: 30 },
  );
});

test('a shortened value is the same f32', () => {
  expect(shortest(Math.fround(189.1))).toBe(189.1);
  fc.assert(
    fc.property(singles, (value) => Math.fround(shortest(value)) === value),
    { seed: 1, numRuns: 20_000 },
  );
});
