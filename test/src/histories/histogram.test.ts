// A run too large to keep every extreme, held to the exact order statistics of the same histories.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodePlatform } from '../../../apps/node/platform.js';
import { chooseBackend } from '../../../host/runs/choose-backend.js';
import { chooseKeeping } from '../../../host/runs/keeping.js';
import { Packer } from '../../../host/runs/packer.js';
import { between, sliceBatch } from '../../../host/runs/part.js';
import { Runner } from '../../../host/runs/runner.js';
import { simulate } from '../../../host/runs/simulate.js';
import { Tally } from '../../../host/runs/tally.js';
import { simulationResult } from '../../../host/simulate/result.js';
import { targetFactors } from '../../../host/simulate/target-factors.js';
import { historyMachine } from '../../../src/histories/cpu/job.js';
import { listOccupied } from '../../../src/histories/histogram.js';
import { planRun } from '../../../src/histories/plan.js';
import { modelOf } from '../../support/random-models.js';

const LOADS = [
  { process: 'permanent', intensity: { dist: 'normal', mean: 1, sd: 0.05 } },
  { probability: 0.2, intensity: { dist: 'gumbel', mean: 0.4, cov: 0.25 } },
  { probability: 0.01, reversible: true, intensity: { dist: 'lognormal', mean: 0.02, cov: 2 } },
];
const ROWS = [
  [100, 60, 90],
  [-40, 30, 0],
  [0, 0, 5],
];
const model = modelOf(240, LOADS, ROWS);
const TINY = 0.02;
const LEVELS = [0.001, 0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999];

/** The same histories, kept and counted. */
async function bothWays(model, histories) {
  const run = (sampleMemory) => simulate(model, nodePlatform, { histories, backend: 'cpu', sampleMemory });
  return { exact: await run(undefined), binned: await run(TINY) };
}
const occupied = (tally) => Buffer.from(listOccupied(tally.histogram.words).buffer);

test('what a run keeps does not grow with its histories', () => {
  const plan = planRun(model, 1, false);
  const limit = Math.floor(2 ** 25 / 6);
  expect(chooseKeeping(plan, limit)).toEqual({ keptHistories: limit });
  expect(chooseKeeping(plan, limit + 1).bins).toBeDefined();
  expect(chooseKeeping(plan, 2 ** 31)).toEqual(chooseKeeping(plan, limit + 1));
});

test('any division of the histories, in any order, gives the same histogram', () => {
  const plan = planRun(model, 1, false);
  const keeping = { ...chooseKeeping(plan, 1e9), keptHistories: 0 };
  const all = { ...historyMachine(plan)(between(0, 2000)), engine: { backend: 'cpu', adapter: '' } };
  const whole = new Tally(keeping);
  whole.add(all);
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 1999 }), { maxLength: 8 });
  fc.assert(
    fc.property(cuts, fc.func(fc.nat()), (inner, choice) => {
      const edges = [0, ...inner.toSorted((a, b) => a - b), 2000];
      const batches = edges.slice(1).map((end, i) => sliceBatch(all, between(edges[i], end)));
      const tally = new Tally(keeping);
      for (const batch of batches.sort((a, b) => choice(a.first) - choice(b.first))) {
        const packer = new Packer(batch.first, choice(batch.count) % 2 ? keeping.bins : undefined);
        packer.add(batch);
        tally.add(packer.packed());
      }
      expect(occupied(tally).equals(occupied(whole))).toBe(true);
      expect(() => tally.add(batches[0])).toThrow('counted twice');
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('the device counts exactly what the host counts of its extremes', { tags: 'slow' }, async () => {
  const plan = planRun(model, 1, false);
  const keeping = chooseKeeping(plan, 1e9, TINY);
  const runner = new Runner(await chooseBackend(nodePlatform, plan, { backend: 'gpu' }));
  const [onHost, onDevice] = [new Tally(keeping), new Tally(keeping)];
  for await (const part of runner.parts(between(0, 6000), undefined, {})) onHost.add(part);
  for await (const part of runner.parts(between(2500, 6000), keeping, { batchSize: 777 })) onDevice.add(part);
  const kinds = new Set();
  for await (const part of runner.parts(between(0, 2500), keeping, {})) {
    kinds.add('occupied' in part);
    onDevice.add(part);
  }
  runner.backend.close();
  expect(kinds.size).toBe(2);
  expect(occupied(onDevice).equals(occupied(onHost))).toBe(true);
});

describe('300,000 histories in bins', async () => {
  const { exact, binned } = await bothWays(model, 300_000);
  const targets = [...model.targets.keys()];

  test('fractiles are within their stated error, which is far below the sampling error', () => {
    const scores = [];
    for (const target of targets) {
      for (const p of LEVELS) {
        const [truth, { value, ci, binning }] = [exact.fractile(target, p), binned.fractile(target, p)];
        const rounding = 2 ** -22 * Math.abs(value);
        const samplingError = (truth.ci[1] - truth.ci[0]) / (2 * 1.96);
        expect(truth.binning).toBeUndefined();
        expect(Math.abs(value - truth.value)).toBeLessThanOrEqual(binning.worstError + rounding);
        expect(binning.standardError).toBeLessThanOrEqual(samplingError / 5);
        for (const end of [0, 1]) expect(Math.abs(ci[end] - truth.ci[end])).toBeLessThanOrEqual(samplingError / 2);
        if (binning.standardError > 4 * rounding) scores.push((value - truth.value) / binning.standardError);
      }
    }
    // The mean square of n standard scores is 1, with a standard error of sqrt(2 / n).
    const meanSquare = scores.reduce((sum, z) => sum + z * z, 0) / scores.length;
    expect(scores.length).toBeGreaterThan(25);
    expect(Math.abs(meanSquare - 1)).toBeLessThan(3 * Math.sqrt(2 / scores.length));
    expect(simulationResult(binned, LEVELS).warnings).toEqual([]);
  });

  test('moments and exceedance agree to a fraction of their standard errors', () => {
    for (const target of targets) {
      const { mean, sd } = exact.moments(target);
      expect(Math.abs(binned.moments(target).mean - mean)).toBeLessThan((0.2 * sd) / Math.sqrt(300_000));
      expect(Math.abs(binned.moments(target).sd - sd)).toBeLessThan((0.2 * sd) / Math.sqrt(2 * 300_000));
      const { value } = exact.fractile(target, 0.95);
      const gap = binned.exceedance(target, value) - exact.exceedance(target, value);
      expect(Math.abs(gap)).toBeLessThan(0.2 * Math.sqrt((0.95 * 0.05) / 300_000));
    }
  });

  test('far beyond the kept histories, samples still surround a fractile and replay to their values', () => {
    const { value } = binned.fractile(0, 0.999);
    const samples = binned.samplesNear(0, value, 100);
    expect(new Set(samples.map(({ history }) => history)).size).toBe(100);
    expect(samples.filter((sample) => sample.value > value).length).toBeGreaterThan(25);
    for (const sample of samples) {
      const replayed = binned.intensitiesAt(sample.history, sample.step).reduce((sum, x, i) => sum + x * ROWS[0][i], 0);
      expect(replayed / sample.value).toBeCloseTo(1, 5);
      expect(sample.value / value).toBeCloseTo(1, 0.5);
    }
  });

  test.each([0.5, 0.95, 0.999])('load factors at the %f fractile agree with the exact run', (p) => {
    const { value } = exact.fractile(0, p);
    // A rare load is absent from most samples, so its mean and spread take many more than the 100 behind a factor.
    const band = exact
      .samplesNear(0, value, Math.min(3000, 100_000 * (1 - p)))
      .map(({ history, step }) => exact.intensitiesAt(history, step));
    const factors = targetFactors(binned, 0, value);
    for (const load of LOADS.keys()) {
      const mean = band.reduce((sum, intensities) => sum + intensities[load], 0) / band.length;
      const variance = band.reduce((sum, intensities) => sum + (intensities[load] - mean) ** 2, 0) / band.length;
      expect(Math.abs(factors[load] - mean)).toBeLessThan(4 * Math.sqrt(variance * (1 / 100 + 1 / band.length)));
    }
  });
});

test.each([
  [
    'a load that the pilot never meets, in large units',
    { probability: 2e-5, intensity: { dist: 'lognormal', mean: 5e4, cov: 1 } },
  ],
  ['a load in tiny units', { intensity: { dist: 'gumbel', mean: 1e-6, cov: 0.3 } }],
  ['a load that hardly varies', { intensity: { dist: 'normal', mean: 1, sd: 1e-3 } }],
  ['a very heavy tail', { intensity: { dist: 'frechet', shape: 1.5, scale: 1 } }],
  ['a load with one value', { probability: 0.005, intensity: { dist: 'constant', value: 3 } }],
])('the bins resolve %s', async (_, load) => {
  const { exact, binned } = await bothWays(modelOf(120, [load], [[7]]), 60_000);
  for (const p of [0.05, 0.5, 0.99, 0.999]) {
    const { value, ci } = exact.fractile(0, p);
    expect(Math.abs(binned.fractile(0, p).value - value)).toBeLessThanOrEqual((ci[1] - ci[0]) / (2 * 1.96) / 2);
  }
});

test('a result says so when bins are too coarse for a fractile', async () => {
  const narrow = { process: 'permanent', intensity: { dist: 'normal', mean: 0, sd: 1e-3 } };
  const huge = { probability: 1e-9, intensity: { dist: 'constant', value: 1e6 } };
  const { binned } = await bothWays(modelOf(12, [narrow, huge], [[1, 1]]), 20_000);
  expect(simulationResult(binned, [0.95]).warnings).toEqual([expect.stringContaining('--sample-memory')]);
});
