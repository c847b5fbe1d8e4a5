// Whole simulations, on each backend, against distributions that are known exactly.
import { describe, expect, test } from 'vitest';
import { nodePlatform } from '../../../apps/node/platform.js';
import { simulate } from '../../../host/runs/simulate.js';
import { normalCdf } from '../../../src/distributions/standard-normal.js';
import { modelOf } from '../../support/random-models.js';

const GUMBEL = { dist: 'gumbel', location: 0, scale: 1 };
const ONE = { dist: 'constant', value: 1 };
const gumbelCdf = (x) => Math.exp(-Math.exp(-x));

/** Within five standard errors of a binomial share. */
function expectExceedance(simulation, target, value, chance) {
  const standardError = Math.sqrt((chance * (1 - chance)) / simulation.histories);
  expect(chance * simulation.histories, 'expected exceedances').toBeGreaterThan(50);
  expect(Math.abs(simulation.exceedance(target, value) - chance), `target ${target} at ${value}`).toBeLessThan(
    5 * standardError,
  );
}

/** The chance that two on-off pulse loads are never on together, by a step-by-step recursion over their states. */
function neverTogether(steps, [a, b]) {
  let [neither, onlyA, onlyB] = [1, 0, 0];
  for (let step = 0; step < steps; step++) {
    const [newA, newB] = [step % a.duration === 0, step % b.duration === 0];
    if (newA) [neither, onlyA] = [neither + onlyA, 0];
    if (newB) [neither, onlyB] = [neither + onlyB, 0];
    if (newA)
      [neither, onlyA, onlyB] = [neither * (1 - a.probability), neither * a.probability, onlyB * (1 - a.probability)];
    if (newB)
      [neither, onlyA, onlyB] = [
        neither * (1 - b.probability),
        onlyA * (1 - b.probability),
        neither * b.probability + onlyB,
      ];
  }
  return neither + onlyA + onlyB;
}

describe.each(['cpu', 'gpu'])('on the %s backend', (backend) => {
  /** A row for each load alone, so that load i has the targets 2i and 2i + 1. */
  function eachAlone(steps, loads, histories = 10_000) {
    const rows = loads.map((_, row) => loads.map((_, load) => Number(row === load)));
    return simulate(modelOf(steps, loads, rows), nodePlatform, { backend, histories });
  }

  test('the largest of 36,500 Gumbel pulses exceeds 16 with chance 4.09911e-3', async () => {
    expectExceedance(await eachAlone(36_500, [{ intensity: GUMBEL }], 100_000), 0, 16, 4.09911e-3);
  });

  test('two-sided, reversible, bounded and very rare loads have their exact extremes', async () => {
    const steps = 50_000;
    const simulation = await eachAlone(steps, [
      { duration: 7, intensity: { dist: 'normal', mean: 0, sd: 1 } },
      { probability: 0.01, reversible: true, intensity: { dist: 'exponential', mean: 1 } },
      { duration: 50, intensity: { dist: 'uniform', min: 1, max: 2 } },
      { probability: 1e-5, intensity: { dist: 'uniform', min: 0, max: 1 } },
    ]);
    for (const x of [3.4, 3.8, 4.4]) {
      const chance = 1 - normalCdf(x) ** Math.ceil(steps / 7);
      expectExceedance(simulation, 0, x, chance);
      expectExceedance(simulation, 1, -x, chance);
    }
    for (const x of [4.5, 6, 9]) {
      const chance = 1 - (1 - 0.005 * Math.exp(-x)) ** steps;
      expectExceedance(simulation, 2, x, chance);
      expectExceedance(simulation, 3, -x, chance);
    }
    for (const gap of [1e-4, 1e-3, 3e-3]) {
      expectExceedance(simulation, 4, 2 - gap, 1 - (1 - gap) ** 1000);
      expectExceedance(simulation, 5, 1 + gap, 1 - (1 - gap) ** 1000);
    }
    for (const x of [0, 0.5, 0.9]) expectExceedance(simulation, 6, x, 1 - (1 - 1e-5 * (1 - x)) ** steps);
    expect(simulation.moments(7)).toEqual({ mean: 0, sd: 0 });
  });

  test('renewal loads have their exact extremes', async () => {
    const [steps, durations] = [20_000, [2.5, 40, 9000]];
    const loads = durations.map((duration) => ({ process: 'renewal', duration, probability: 0.7, intensity: GUMBEL }));
    const simulation = await eachAlone(steps, loads, 4000);
    durations.forEach((duration, load) => {
      for (const x of [0, 1, 3].map((above) => above + Math.log(steps / duration))) {
        const above = 0.7 * (1 - gumbelCdf(x));
        expectExceedance(simulation, 2 * load, x, 1 - (1 - above) * (1 - above / duration) ** (steps - 1));
      }
    });
  });

  test('pulses whose durations do not nest coincide as often as they should', async () => {
    const loads = [
      { duration: 5, probability: 0.01, intensity: ONE },
      { duration: 7, probability: 0.02, intensity: ONE },
    ];
    const simulation = await simulate(modelOf(10_001, loads, [[1, 1]]), nodePlatform, { backend, histories: 10_000 });
    expectExceedance(simulation, 0, 1.5, 1 - neverTogether(10_001, loads));
  });

  test('every one of 876,000 steps is accounted for', async () => {
    const [steps, histories, parts] = [876_000, 4000, 10];
    const counts = Array(parts).fill(0);
    const onBatch = (batch) => {
      for (const step of batch.steps) counts[Math.floor((parts * step) / steps)]++;
    };
    const simulation = await simulate(modelOf(steps, [{ intensity: GUMBEL }], [[1]], 1), nodePlatform, {
      backend,
      histories,
      onBatch,
    });
    expectExceedance(simulation, 0, 14, 1 - gumbelCdf(14) ** steps);
    const expected = (2 * histories) / parts;
    for (const count of counts)
      expect(Math.abs(count - expected)).toBeLessThan(5 * Math.sqrt(expected * (1 - 1 / parts)));
  });
});
