// The CPU's kernels and the GPU's, held to the plain evaluator, and the check of single precision.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reliability } from '../../../apps/node/index.js';
import { nodePlatform } from '../../../apps/node/platform.js';
import { mockAdapter } from '../../../bench/mock-device.js';
import { Gpu } from '../../../src/device/gpu.js';
import { FormulaBuilder } from '../../../src/expression/formula.js';
import { OPERATIONS } from '../../../src/expression/operations.js';
import { Scope } from '../../../src/expression/parse.js';
import { drawPoints, tallyOf, valuesAt } from '../../../src/sampling/draw.js';
import { gpuSampler } from '../../../src/sampling/gpu-sampler.js';
import { samplingMachine } from '../../../src/sampling/machine.js';
import { keyFor, normalsOf, Purpose } from '../../../src/sampling/normals.js';
import { addTally, emptyTally } from '../../../src/sampling/plan.js';
import { piecesOf } from '../../../src/sampling/sampler.js';

/** Seed, sample and coordinate of a draw beyond 6.658, found by search. One in 4e10 is so far out. */
const FAR_DRAW = [3, 636341415, 3];

const namesOf = (dimension) => Array.from({ length: dimension }, (_, i) => `x${i}`);

function planOf(expression, dimension, rest) {
  const formula = typeof expression === 'string' ? new Scope(namesOf(dimension)).parse(expression) : expression;
  const tables = new Array(dimension).fill(undefined);
  return { seed: 1, dimension, mixture: [], logUnit: 0, countsSurvival: false, tables, formula, ...rest };
}

function onKernels(plan, range) {
  const values = new Float64Array(range.count);
  return { tally: samplingMachine(plan)(range, values), values };
}

function plainly(plan, range) {
  const points = drawPoints(plan, range);
  const values = valuesAt(plan, points);
  return { tally: tallyOf(plan, points, values), values };
}

/** NaN must meet NaN, and an infinity the same infinity. Errors are relative to the value, plus `floor`. */
function expectClose(found, wanted, tolerance, floor = 0) {
  const isClose = (a, b) =>
    Number.isFinite(b) ? Math.abs(a - b) <= tolerance * (Math.abs(b) + floor) : Object.is(a, b);
  const wrong = Object.keys(wanted).filter((key) => !isClose(found[key], wanted[key]));
  expect(wrong.slice(0, 3).map((key) => [key, found[key], wanted[key]])).toEqual([]);
}

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((i) => low + ((high - low) * i) / 1000);
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
/** It ends at 2, so that many samples fall beyond it. */
const TABLE = Float64Array.from({ length: 1025 }, (_, node) => Math.sinh(node / 256 - 2));

const plans = fc.integer({ min: 1, max: 9 }).chain((dimension) => {
  const vector = listOf(between(-1, 1), dimension);
  const components = fc.array(fc.record({ centre: vector, spread: between(0.75, 2) }), { maxLength: 4 });
  const lower = (rows) => rows.map((row, i) => row.map((entry, j) => (j > i ? 0 : j === i ? 1 + entry / 2 : entry)));
  return fc
    .record({
      seed: fc.maxSafeNat(),
      mixture: components.map((parts) => parts.map((part) => ({ ...part, share: 1 / parts.length }))),
      logUnit: between(-5, 0),
      countsSurvival: fc.boolean(),
      factor: fc.option(listOf(vector, dimension).map(lower), { nil: undefined, freq: 2 }),
      tables: listOf(fc.constantFrom(undefined, TABLE), dimension),
    })
    .map((rest) => planOf(`if(x0 < -1, sqrt(x0), 1 + ${namesOf(dimension).join(' - 0.7 * ')})`, dimension, rest));
});

describe("the CPU's kernels", () => {
  test('draw, weigh, correlate, look up and tally as the plain code does', () => {
    const first = fc.oneof(
      fc.nat(1000),
      fc.integer({ min: 2 ** 32 - 300, max: 2 ** 32 }),
      fc.nat().map((n) => n * 2 ** 20),
    );
    const agrees = (plan, range) => {
      const [found, wanted] = [onKernels(plan, range), plainly(plan, range)];
      expectClose(found.values, wanted.values, 1e-12, 1);
      expectClose(found.tally, wanted.tally, 1e-11, 1);
    };
    const ranges = fc.record({ first, count: fc.integer({ min: 1, max: 600 }) });
    fc.assert(fc.property(plans, ranges, agrees), { seed: 1, numRuns: 200 });
  });

  test('draw the far tail, which has a formula of its own', () => {
    const [seed, sample, coordinate] = FAR_DRAW;
    const wanted = normalsOf(keyFor(seed, Purpose.samples), sample, 4)[coordinate];
    expect(Math.abs(wanted)).toBeGreaterThan(6.658);
    expectClose(onKernels(planOf(`x${coordinate}`, 4, { seed }), { first: sample, count: 1 }).values, [wanted], 1e-15);
  });

  /** The operation on arguments that both evaluators hold exactly: `pick` gives each from a whole random number. */
  function applied(kind, pick) {
    const builder = new FormulaBuilder();
    const whole = (i) => builder.apply('floor', builder.apply('*', builder.number(1000), builder.variable(i)));
    const args = Array.from({ length: OPERATIONS[kind].arity }, (_, i) => pick(builder, whole(i)));
    const plan = planOf(builder.formula(builder.apply(kind, ...args)), 3);
    const range = { first: 0, count: 5000 };
    return [onKernels(plan, range).values, plainly(plan, range).values];
  }

  const SPECIAL = [Number.NaN, -Infinity, -1e308, -745, -2, -1, -0.5, 0, 5e-324, 0.5, 1, 2, 3, 709.7, 1e22, Infinity];

  test.each(Object.keys(OPERATIONS))('give %s in double precision, and its domain', (kind) => {
    for (const scale of [1e-300, 1e-12, 3e-4, 0.01, 0.13, 1, 20, 1e9, 1e300]) {
      const scaled = (builder, whole) => builder.apply('*', whole, builder.number(scale));
      expectClose(...applied(kind, scaled), 1e-15, 1e-305);
    }
    const special = (builder, whole) =>
      SPECIAL.reduce(
        (lower, value, i) =>
          builder.apply('if', builder.apply('<', whole, builder.number(180 * (i - 8))), lower, builder.number(value)),
        builder.number(7),
      );
    expectClose(...applied(kind, special), 1e-15, 1e-305);
  });

  test('keep every value that a later step reads, in random formulas', () => {
    // These are rounded alike in both, so nothing may differ.
    const kinds = ['+', '+', '+', '*', '*', '-', '/', 'min', 'max', 'abs', 'negate', 'sqrt', '<', 'if', 'square'];
    const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), listOf(fc.nat(6), 3)), { maxLength: 60, size: 'max' });
    const agrees = (list) => {
      const builder = new FormulaBuilder();
      const made = [0, 1, 2].map((i) =>
        builder.apply('floor', builder.apply('*', builder.number(9), builder.variable(i))),
      );
      made.push(builder.number(0.3));
      for (const [kind, back] of list) {
        const args = back.map((by) => made.at(-1 - (by % made.length)));
        if (kind === 'square') made.push(builder.apply('^', args[0], builder.number(2)));
        else made.push(builder.apply(kind, ...args.slice(0, OPERATIONS[kind].arity)));
      }
      const plan = planOf(builder.formula(made.at(-1)), 3);
      const range = { first: 0, count: 200 };
      expectClose(onKernels(plan, range).values, plainly(plan, range).values, 0);
    };
    fc.assert(fc.property(steps, agrees), { seed: 1, numRuns: 500 });
  });

  test.each([
    ['root(w, w^3 + w - x0, -1, 1) + x1^7 + x1^1', 2],
    [
      namesOf(200)
        .map((name, i) => `${i + 1} * sin(${name})`)
        .join(' + '),
      200,
    ],
  ])('evaluate %.40s', (expression, dimension) => {
    const [plan, range] = [planOf(expression, dimension), { first: 5, count: 500 }];
    expectClose(onKernels(plan, range).values, plainly(plan, range).values, 1e-12, dimension);
  });
});

describe("the GPU's sampler", () => {
  test.each(fc.sample(plans, { seed: 1, numRuns: 4 }))(
    'folds its tallies, and takes given points (%#)',
    async (plan) => {
      const sampler = await gpuSampler(await Gpu.require(nodePlatform), plan);
      try {
        // A short range after a long one would show what the long one left behind.
        for (const count of [100_003, 77]) {
          const range = { first: 2 ** 32 - 50, count };
          const found = emptyTally();
          for (const piece of piecesOf(range, sampler.batch)) addTally(found, await sampler.tally(piece));
          const { values: _, ...wanted } = plainly(plan, range).tally;
          expectClose(found, wanted, 1e-4);
          expect(found.values).toBeCloseTo(
            (await sampler.values(range)).reduce((sum, value) => sum + (value || 0), 0),
            0,
          );
        }
        const points = drawPoints({ ...plan, seed: 2 }, { first: 0, count: 2500 });
        expectClose(await sampler.valuesAt(points), valuesAt(plan, points), 1e-4, 1);
      } finally {
        sampler.close();
      }
    },
  );

  test('waits once for a batch and reads little, and refuses one that is unfinished', async () => {
    let finished = 0;
    const { adapter, counts } = mockAdapter((words) => words.set([finished]));
    const sampler = await gpuSampler(await Gpu.on(adapter), planOf('3 - x0', 1));
    const range = { first: 0, count: sampler.batch };
    finished = range.count;
    await sampler.tally(range);
    expect(counts).toEqual({ submits: 1, waits: 1, bytesRead: 8192 });
    finished--;
    await expect(sampler.tally(range)).rejects.toThrow(/finished \d+ of/);
  });
});

describe('single precision', { tags: 'slow' }, () => {
  const variables = { x: { dist: 'normal', mean: 0, sd: 1 } };
  const solved = (limitState, backend) =>
    reliability({ variables, limitState }, { method: 'mc', backend, samples: 4e6 });
  /** Of a standard normal beyond 4. */
  const CHANCE = 3.167124e-5;

  test.each([
    ['numbers cancel only near failure', 'if(x < 3.7, 4 - x, (1e8 + 4) - (1e8 + x))', CHANCE],
    ['numbers cancel only near survival', 'if(x < 3.7, x - 4, (1e8 + x) - (1e8 + 4))', 1 - CHANCE],
    ['numbers overflow only near failure', '4 - log(1 + exp(23.5 * x)) / 23.5', CHANCE],
  ])('is found too coarse where %s', async (_, limitState, pf) => {
    await expect(solved(limitState, 'gpu')).rejects.toThrow(/too coarse/);
    const result = await solved(limitState, 'auto');
    expect(result.engine.backend).toBe('cpu');
    expect(Math.abs(result.pf - pf)).toBeLessThan(4.5 * Math.sqrt(CHANCE / result.samples));
  });

  test.each(['4 - x', 'x - 4', '1e-3 + (x - 1)^2', 'exp(x)', '4 - floor(x)', 'log(x + 4)'])(
    'is enough for %s',
    async (limitState) => {
      expect((await solved(limitState, 'gpu')).engine.backend).toBe('gpu');
    },
  );
});
