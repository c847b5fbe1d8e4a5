// Both backends against the plain walker, which evaluates every target at every step.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Gpu } from '../src/device/gpu.js';
import { GpuBackend } from '../src/histories/gpu/backend.js';
import { planRun } from '../src/histories/plan.js';
import { historyMachine } from '../src/histories/screen/machine.js';
import { Stream } from '../src/histories/screen/stream.js';
import { walk } from '../src/histories/walker.js';
import { platformWith } from './support/devices.js';
import { modelOf, randomModels } from './support/random-models.js';

const RANGE = { first: 1234, count: 40 };
const WALKED = 3;
const seeds = fc.maxSafeNat();
const runs = (numRuns) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: numRuns * Number(process.env.PROPERTY_SCALE ?? 1),
  endOnFailure: true,
});

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** No screened pass can prove anything, so every history ends in the last resort. */
function withForcedFallback(plan) {
  const rungs = plan.screen.rungs.map((rung) => ({ ...rung, limits: rung.limits.slice().fill(3e38, 0, plan.targets) }));
  return { ...plan, screen: { ...plan.screen, rungs } };
}

/** Most first passes fail, and wider ones succeed. */
const withNarrowestScreen = (plan) => ({ ...plan, screen: { ...plan.screen, firstRung: 0 } });

function expectWalkersExtremes(model, plan, batch) {
  const stream = new Stream(plan.layout, plan.seed);
  const loads = model.loads.length;
  for (let row = 0; row < WALKED; row++) {
    const history = batch.first + row;
    walk(stream, model.steps, model.targets, history).forEach((walked, t) => {
      const { effects, scale } = model.targets[t];
      const partsAt = (step) => stream.intensitiesAt(history, step).map((x, load) => x * effects[load]);
      const i = row * plan.targets + t;
      const parts = partsAt(batch.steps[i]);
      // Single precision, on terms that a heavy tail can make larger than the scale.
      const tolerance = 1e-5 * Math.max(scale, sum(parts.map(Math.abs)));
      const errors = [
        batch.values[i] - walked.value,
        sum(parts) - walked.value,
        ...parts.map((part, load) => batch.contributions[i * loads + load] - part),
      ];
      const where = `history ${history}, target ${t}`;
      expect(Math.max(...errors.map(Math.abs)), where).toBeLessThanOrEqual(tolerance);
      const isTie = partsAt(walked.step).every((part, load) => part === parts[load]);
      if (isTie) expect(batch.steps[i], where).toBe(walked.step);
    });
  }
}

describe('the CPU kernels', () => {
  const holds = (model, seed) => {
    const plan = planRun(model, seed, true);
    const batch = historyMachine(plan)(RANGE);
    expectWalkersExtremes(model, plan, batch);
    // With every step kept, a few dozen histories cost less than one walk.
    for (const altered of [withForcedFallback, withNarrowestScreen]) {
      const other = historyMachine(altered(plan))(RANGE);
      expect(other.values).toEqual(batch.values);
      expect(other.steps).toEqual(batch.steps);
    }
  };

  test("give the walker's extremes, whatever the screen does", () => {
    fc.assert(fc.property(randomModels(), seeds, holds), runs(100));
  });

  test('take more than 32 loads', () => {
    fc.assert(fc.property(randomModels({ minLoads: 34, maxLoads: 62, maxSteps: 2000 }), seeds, holds), runs(3));
  });
});

test('a renewal interval that runs on from the block before is not screened out', async () => {
  const rare = { process: 'renewal', duration: 4, probability: 0.002, intensity: { dist: 'exponential', mean: 1 } };
  const plan = planRun(
    modelOf(
      13_000,
      [rare, { intensity: { dist: 'normal', mean: 0, sd: 1 } }],
      [
        [1, 1],
        [1, 3],
      ],
    ),
    1,
    false,
  );
  const range = { first: 0, count: 1000 };
  const { steps } = historyMachine(withForcedFallback(plan))(range);
  expect(historyMachine(plan)(range).steps).toEqual(steps);
  const backend = await GpuBackend.open(await Gpu.require(platformWith('llvmpipe')), plan);
  expect((await backend.run(range).finally(() => backend.close())).steps).toEqual(steps);
});

describe.each([
  { adapter: 'llvmpipe', models: 12 },
  { adapter: 'swiftshader', models: 4 },
])('the WGSL kernels on $adapter', ({ adapter, models }) => {
  async function run(plan) {
    const backend = await GpuBackend.open(await Gpu.require(platformWith(adapter)), plan);
    return backend.run(RANGE).finally(() => backend.close());
  }

  const holds = async (model, seed) => {
    const plan = planRun(model, seed, true);
    const batch = await run(withNarrowestScreen(plan));
    expectWalkersExtremes(model, plan, batch);
    const fallback = await run(withForcedFallback(plan));
    expect(fallback.values).toEqual(batch.values);
    expect(fallback.steps).toEqual(batch.steps);

    const { values } = historyMachine(plan)(RANGE);
    const apart = (value, i) => Math.abs(value - batch.values[i]) > 1e-4 * model.targets[i % plan.targets].scale;
    expect(values.findIndex(apart)).toBe(-1);
  };

  test("give the walker's extremes and the CPU's, whatever the screen does", async () => {
    await fc.assert(fc.asyncProperty(randomModels(), seeds, holds), runs(models));
  });

  test('take more than 32 loads', async () => {
    const many = randomModels({ minLoads: 34, maxLoads: 62, maxSteps: 2000 });
    await fc.assert(fc.asyncProperty(many, seeds, holds), runs(1));
  });
});
