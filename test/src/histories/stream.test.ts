// Both streams draw the rarest pulses first. These tests show that their pulses are still independent and true.
import jStat from 'jstat';
import { describe, expect, test } from 'vitest';
import { distributionSchema } from '../../../src/distributions/schema.js';
import { quantileTable, readTail, TAIL_NODES } from '../../../src/histories/common/quantile-table.js';
import { planRun, replayOf } from '../../../src/histories/plan.js';
import { Stream as ScreenedStream } from '../../../src/histories/screen/stream.js';
import { chanceWithin, exponential, reciprocal } from '../../../src/histories/stream/arithmetic.js';
import { curvesOf } from '../../../src/histories/stream/intensity-tables.js';
import { Stream } from '../../../src/histories/stream/stream.js';
import { Shape } from '../../../src/histories/stream/tree.js';
import { modelOf } from '../../support/random-models.js';

const UNIFORM = { dist: 'uniform', min: 0, max: 1 };
/** The chance of five standard errors. */
const SIGNIFICANCE = 5.7e-7;

const planOf = (version, loads, steps = 1000, seed = 1) => planRun(modelOf(steps, loads, []), seed, false, version);

function expectFrequencies(counts, chances) {
  const n = counts.reduce((a, b) => a + b);
  const possible = [...chances.keys()].filter((i) => chances[i] > 0);
  expect(possible.reduce((sum, i) => sum + counts[i], 0)).toBe(n);
  const chiSquare = possible.reduce((sum, i) => sum + (counts[i] - n * chances[i]) ** 2 / (n * chances[i]), 0);
  expect(1 - jStat.chisquare.cdf(chiSquare, possible.length - 1)).toBeGreaterThan(SIGNIFICANCE);
}

describe.each([1, 2])('stream %d', (version) => {
  const streamOf = (...model) => ({ intensitiesAt: replayOf(planOf(version, ...model)) });

  describe.each([
    { duration: 1, probability: 1 },
    { duration: 1, probability: 0.3 },
    { duration: 5, probability: 0.6 },
    { duration: 12, probability: 0.5 },
  ])('pulses of $duration steps, loaded with chance $probability', ({ duration, probability }) => {
    const stream = streamOf([{ duration, probability, intensity: UNIFORM }]);
    // Class 0 is an empty interval, and the others are fifths of the intensity.
    const chances = [1 - probability, ...Array(5).fill(probability / 5)];
    const classes = Array.from({ length: 20_000 }, (_, history) =>
      Array.from({ length: 13 }, (_, cell) => Math.ceil(5 * stream.intensitiesAt(history, cell * duration)[0])),
    );

    test('are independent in pairs, each with the right distribution', () => {
      const joint = chances.flatMap((a) => chances.map((b) => a * b));
      for (let first = 0; first < 13; first++) {
        for (let second = first + 1; second < 13; second++) {
          const counts = joint.map(() => 0);
          for (const row of classes) counts[6 * row[first] + row[second]]++;
          expectFrequencies(counts, joint);
        }
      }
    });

    test('reach the top fifth a binomial number of times', () => {
      const top = probability / 5;
      const counts = Array(5).fill(0);
      for (const row of classes) counts[Math.min(4, row.filter((value) => value === 5).length)]++;
      const fewer = [0, 1, 2, 3].map((k) => jStat.binomial.pdf(k, 13, top));
      expectFrequencies(counts, [...fewer, 1 - fewer.reduce((a, b) => a + b)]);
    });

    test('hold their value to the end of the interval', () => {
      for (let step = 0; step < 100; step++) {
        expect(stream.intensitiesAt(7, step)).toEqual(stream.intensitiesAt(7, step - (step % duration)));
      }
    });
  });

  test.each([1.5, 4, 30])('a renewal interval of mean %d steps ends at each step independently', (duration) => {
    const stream = streamOf([{ process: 'renewal', duration, intensity: UNIFORM }]);
    const counts = Array(8).fill(0);
    for (let history = 0; history < 1000; history++) {
      const path = Array.from({ length: 100 }, (_, step) => stream.intensitiesAt(history, step)[0]);
      for (let step = 1; step + 2 < path.length; step += 3) {
        counts[[0, 1, 2].reduce((bits, k) => 2 * bits + Number(path[step + k] !== path[step + k - 1]), 0)]++;
      }
    }
    const chanceOf = (bits) => [1, 2, 4].reduce((p, bit) => p * (bits & bit ? 1 / duration : 1 - 1 / duration), 1);
    // Three ends in a row are too rare to count apart when intervals are long.
    const merged = (values) => [...values.slice(0, 6), values[6] + values[7]];
    expectFrequencies(merged(counts), merged(counts.map((_, bits) => chanceOf(bits))));
  });

  test("a load's history does not change when other loads are added", () => {
    const wind = { name: 'W', probability: 0.5, reversible: true, intensity: UNIFORM };
    const [alone, second] = [streamOf([wind]), streamOf([{ intensity: UNIFORM }, wind])];
    for (let step = 0; step < 50; step++)
      expect(second.intensitiesAt(3, step)[1]).toBe(alone.intensitiesAt(3, step)[0]);
  });

  test('seeds that differ only above 32 bits give different histories', () => {
    const [low, high] = [1, 1 + 2 ** 32].map((seed) =>
      streamOf([{ intensity: UNIFORM }], 10, seed).intensitiesAt(0, 0),
    );
    expect(low).not.toEqual(high);
  });
});

// These reach across nodes of every size, where a floor's holder, a child's last start and a carried mark all meet.
describe.each([
  { process: 'pulse', duration: 1, probability: 0.1, reversible: true },
  { process: 'pulse', duration: 3, probability: 1, reversible: false },
  { process: 'pulse', duration: 100, probability: 0.7, reversible: true },
  { process: 'renewal', duration: 1.1, probability: 1, reversible: false },
  { process: 'renewal', duration: 3, probability: 0.4, reversible: false },
  { process: 'renewal', duration: 200, probability: 0.6, reversible: true },
])('in stream 2, a $process load of $duration steps and chance $probability', (load) => {
  const { process, duration, probability, reversible } = load;
  const replay = replayOf(planOf(2, [{ ...load, intensity: UNIFORM }], 5000));
  // Class 0 is an empty interval, and the others are quarters of the values' range.
  const classOf = (x) => (x === 0 ? 0 : Math.ceil(reversible ? 2 * (x + 1) : 4 * x));
  const chances = [1 - probability, ...Array(4).fill(probability / 4)];

  test.each([
    [0, 1],
    [62, 65],
    [500, 520],
    [4000, 4100],
  ])('has the right joint distribution at steps %d and %d', (early, late) => {
    const isSame = Number(Math.floor(early / duration) === Math.floor(late / duration));
    const lasts = process === 'pulse' ? isSame : (1 - 1 / duration) ** (late - early);
    const joint = chances.flatMap((a, i) => chances.map((b, j) => a * (lasts * Number(i === j) + (1 - lasts) * b)));
    const counts = joint.map(() => 0);
    for (let history = 0; history < 30_000; history++)
      counts[5 * classOf(replay(history, early)[0]) + classOf(replay(history, late)[0])]++;
    expectFrequencies(counts, joint);
  });
});

test("stream 2's own functions agree with the library's", () => {
  for (let x = 1e-12; x < 1; x *= 1.013) {
    for (const u of [x, 1 - x].map(Math.fround).filter((u) => u < 1))
      expect(Math.abs(exponential(u) / -Math.log1p(-u) - 1)).toBeLessThan(6e-7);
    const y = Math.fround(17 * x);
    expect(Math.abs(chanceWithin(y) / -Math.expm1(-y) - 1)).toBeLessThan(1e-6);
    expect(Math.abs(reciprocal(y) * y - 1)).toBeLessThan(3e-7);
  }
});

describe.each([
  { dist: 'normal', mean: 0, sd: 1 },
  { dist: 'lognormal', mean: 0.02, cov: 2 },
  { dist: 'gumbel', location: 0, scale: 1 },
  { dist: 'gamma', shape: 0.2, scale: 1 },
  { dist: 'weibull', mean: 1, cov: 0.5 },
  { dist: 'frechet', shape: 3, scale: 1 },
  { dist: 'gpd', location: 0, scale: 1, shape: 0.5 },
  { dist: 'exponential', mean: 1 },
])('the $dist sampler', (spec) => {
  test.each([0, 0xffffff80, 0xffffffff])('is finite when every random word is %d', (word) => {
    const loads = [1, 0.5].flatMap((probability) =>
      [{ duration: 1 }, { duration: 12 }, { process: 'renewal', duration: 1.5 }].map((timing) => ({
        ...timing,
        probability,
        intensity: spec,
      })),
    );
    for (const [i, Definition] of [ScreenedStream, Stream].entries()) {
      class Stuck extends Definition {
        draw = () => [word, word, word, word];
      }
      const stream = new Stuck(planOf(i + 1, loads, 24).layout, 1);
      for (let step = 0; step < 12; step++) expect(stream.intensitiesAt(0, step).every(Number.isFinite)).toBe(true);
    }
  });

  const intensity = distributionSchema.parse(spec);
  const expectClose = (value, exact) =>
    expect(Math.abs(value - exact)).toBeLessThan(2e-5 * Math.max(Math.abs(exact), 1));

  test('follows its quantile function far into both tails', () => {
    const table = quantileTable(intensity);
    for (let tail = 0.4999; tail > 1e-18; tail *= 0.937) {
      expectClose(readTail(table, 0, tail), intensity.upperQuantile(tail));
      expectClose(readTail(table, TAIL_NODES, tail), intensity.quantile(tail));
    }
  });

  test.each([1e-6, 0.7, 64])('follows it by marks, where those below %d are loaded', (loaded) => {
    const [upper, lower] = curvesOf(intensity, Shape.HALVES, loaded);
    const [whole] = curvesOf(intensity, Shape.ONE_SIDED, loaded);
    const at = (curve, share) => readTail(curve, share > 0.5 ? TAIL_NODES : 0, Math.min(share, 1 - share));
    for (let share = 0.9999; share > 1e-18; share *= 0.937) {
      const tail = Math.expm1(-share * loaded) / Math.expm1(-loaded);
      expectClose(at(upper, share), intensity.upperQuantile(tail / 2));
      expectClose(-at(lower, share), intensity.quantile(tail / 2));
      if (tail < 1 - 1e-6) expectClose(at(whole, share), intensity.upperQuantile(tail));
    }
  });
});
