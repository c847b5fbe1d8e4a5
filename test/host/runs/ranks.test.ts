import fc from 'fast-check';
import jStat from 'jstat';
import { expect, test } from 'vitest';
import { Ranking } from '../../../host/runs/ranking.js';
import { historiesToBound, intervalRanks, rankOf } from '../../../host/runs/ranks.js';
import { shortest } from '../../../host/runs/shortest.js';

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

test('a ranking agrees with a full sort, ties and wild values included', () => {
  const severity = fc.oneof(
    singles,
    fc.integer({ min: -3, max: 3 }),
    fc.integer({ min: -999, max: 999 }).map((n) => n / 8),
  );
  const arrays = fc.array(severity, { minLength: 1, maxLength: 1500, size: 'max' });
  const holds = (given, probe, count) => {
    // Adding zero turns -0, which sorts before 0, into 0.
    const values = Float32Array.from(given, (value) => value + 0);
    const [ranking, sorted] = [new Ranking(values), values.toSorted()];
    expect(values.map((_, place) => ranking.at(place))).toEqual(sorted);
    expect(ranking.countBelow(probe)).toBe(values.filter((value) => value < probe).length);
    expect(ranking.countBelow(probe, true)).toBe(values.filter((value) => value <= probe).length);
    const distance = (value) => Math.abs(value - probe);
    const nearest = ranking.nearest(probe, count);
    expect(new Set(nearest).size).toBe(nearest.length);
    expect(nearest.map((i) => distance(values[i]))).toEqual(
      Array.from(values, distance)
        .sort((a, b) => a - b)
        .slice(0, count),
    );
  };
  fc.assert(fc.property(arrays, severity, fc.integer({ min: 1, max: 120 }), holds), { seed: 1, numRuns: 60 });
});

test('a shortened value is the same f32', () => {
  expect(shortest(Math.fround(189.1))).toBe(189.1);
  fc.assert(
    fc.property(singles, (value) => Math.fround(shortest(value)) === value),
    { seed: 1, numRuns: 20_000 },
  );
});
