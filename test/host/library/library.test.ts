import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import * as library from '../../../apps/node/index.js';
import { fractileJson } from '../../support/cli.js';

const { readModel, simulate, factors, reliability, InputError, AnalysisError } = library;
const BRIDGE = 'examples/reference-bridge/model.yaml';
const GIRDERS = ['examples/girders/simple-30.yaml', 'examples/girders/two-span-40.yaml'];
const normal = (mean, sd) => ({ dist: 'normal', mean, sd });

test('exports only what is to be supported', () => {
  expect(Object.keys(library).sort()).toEqual([
    'AnalysisError',
    'InputError',
    'factors',
    'readModel',
    'reliability',
    'simulate',
  ]);
});

test('simulate gives the JSON of its command', async () => {
  const result = await simulate(await readModel(BRIDGE), { histories: 300, seed: 4, fractiles: [0.9] });
  expect(result).toEqual(fractileJson(['simulate', BRIDGE, '--histories', '300', '--seed', '4', '--fractiles', '0.9']));
});

test('factors gives the table of its command', async () => {
  const result = await factors(await Promise.all(GIRDERS.map(readModel)), { histories: 300, maxCombinations: 3 });
  const { combinations, coverage } = fractileJson([
    'factors',
    ...GIRDERS,
    '--histories',
    '300',
    '--max-combinations',
    '3',
  ]);
  expect(result).toMatchObject({ combinations, coverage });
});

test.each(['form', 'sorm', 'rsm', 'importance'])('a function is a limit state for %s', async (method) => {
  const variables = { R: normal(20, 2), S: normal(10, 3) };
  const { beta, ci } = await reliability({ variables, limitState: async ({ R, S }) => R - S }, { method });
  // An interval's half-width is two standard errors, and beta moves by a third of the relative change in pf.
  expect(Math.abs(beta - 10 / Math.hypot(2, 3))).toBeLessThan(ci ? (1.25 * (ci[1] - ci[0])) / ci[0] / 3 : 1e-5);
});

test('bad input and a failed analysis are different errors', async () => {
  const model = await readModel(BRIDGE);
  const variables = { x: normal(0, 1) };
  await expect(simulate({ ...model, step: '7 h' })).rejects.toThrow(InputError);
  await expect(simulate(model, { threads: 0 })).rejects.toThrow(InputError);
  await expect(simulate(model, { fractiles: [95] })).rejects.toThrow(/probabilities between 0 and 1/);
  await expect(reliability({ variables, limitState: ({ x }) => x > 1 })).rejects.toThrow(/returned false/);
  await expect(reliability({ variables, limitState: 'x' }, { backend: 'cuda' })).rejects.toThrow(InputError);
  await expect(reliability({ variables, limitState: '1 + x^2' }, { method: 'form' })).rejects.toThrow(AnalysisError);
});

test('a run stops on its signal', async () => {
  const controller = new AbortController();
  const options = { histories: 1e8, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(simulate(await readModel(BRIDGE), options)).rejects.toMatchObject({ name: 'AbortError' });
});

test('garbage collection between two GPU runs changes nothing, and the process then exits by itself', () => {
  const script = `
    import { deepStrictEqual } from 'node:assert';
    import { readModel, simulate } from '../../dist/index.js';
    const run = async () => simulate(await readModel('${BRIDGE}'), { histories: 50, backend: 'gpu' });
    const first = await run();
    for (let i = 0; i < 3; i++) await new Promise((resume) => setTimeout(() => resume(gc()), 20));
    deepStrictEqual(await run(), first);`;
  const flags = ['--expose-gc', '--input-type=module', '--eval', script];
  const { status, stderr } = spawnSync(process.execPath, flags, { encoding: 'utf8', timeout: 120_000 });
  expect(status, stderr).toBe(0);
});
