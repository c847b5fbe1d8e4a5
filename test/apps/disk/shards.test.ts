import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shardRange } from '../../../host/runs/shard.js';
import { fractile, fractileJson, scratch } from '../../support/cli.js';
import { modelFolder } from '../../support/processes.js';

const simulate = (...flags) => ['simulate', 'model.yaml', '--histories', '2003', '--fractiles', '0.99,0.25', ...flags];

test('shards tile the histories, and differ in size by one at most', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 0, max: 2 ** 31 - 300 }), (count, spare) => {
      let next = 0;
      for (let index = 1; index <= count; index++) {
        const range = shardRange(count + spare, { index, count });
        expect([range.first, Math.abs(range.count - (count + spare) / count) < 1]).toEqual([next, true]);
        next += range.count;
      }
      expect(next).toBe(count + spare);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ['cpu', 'kept', []],
  ['cpu', 'in bins', ['--sample-memory', '0.05']],
  ['gpu', 'in bins', ['--sample-memory', '0.05']],
])('on the %s backend, with extremes %s, shards merge in any order to the unsharded run', (backend, _, memory) => {
  const { cwd, at } = modelFolder('1 year');
  const flags = simulate('--backend', backend, ...memory);
  const [whole, text] = [fractileJson(flags, { cwd }), backend === 'cpu' && fractile(flags, { cwd }).stdout];
  const shards = [1, 2, 3].map((i) => fractileJson([...flags, '--shard', `${i}/3`, '--out', `s${i}`], { cwd }));
  expect(shards.map(({ histories, shard }) => [histories, shard.index])).toEqual([
    [667, 1],
    [668, 2],
    [668, 3],
  ]);
  expect('binning' in whole.targets[0].fractiles[0]).toBe(memory.length > 0);

  const model = readFileSync(at('model.yaml'));
  rmSync(at('model.yaml'));
  expect(fractileJson(['merge', 's1', 's2', 's3'], { cwd })).toEqual(whole);
  expect(fractileJson(['merge', 's3', 's1', 's2', '--out', 'joined'], { cwd })).toEqual(whole);
  if (text) expect(fractile(['merge', 'joined'], { cwd }).stdout).toBe(text);
  writeFileSync(at('model.yaml'), model);
  expect(fractile([...flags, '--out', 'joined'], { cwd }).stderr).toContain('Resuming from 2,003');
});

test("the shards' --extremes files are the rows of the unsharded one", () => {
  const { cwd, at } = modelFolder('1 year');
  const rows = (...flags) => {
    fractileJson(simulate('--extremes', 'rows.csv', ...flags), { cwd });
    return readFileSync(at('rows.csv'), 'utf8').replace(/.*\n/, '');
  };
  expect(rows('--shard', '1/2') + rows('--shard', '2/2', '--out', 'second')).toBe(rows());
});

test('merge names a shard that is missing, repeated, foreign or unfinished', () => {
  const { cwd, at } = modelFolder('1 year');
  const shard = (out, ...flags) => fractileJson(simulate('--backend', 'cpu', '--out', out, ...flags), { cwd });
  for (const i of [1, 2, 3]) shard(`s${i}`, '--shard', `${i}/3`);
  shard('seed', '--shard', '2/3', '--seed', '5');
  shard('size', '--shard', '2/3', '--histories', '2004');
  shard('half', '--shard', '2/2');
  shard('bins', '--shard', '2/3', '--sample-memory', '0.05');
  fractileJson(simulate('--shard', '2/3', '--out', at('model')), modelFolder('1 year', 0.5));
  cpSync(at('s2'), at('copy'), { recursive: true });
  cpSync(at('s2'), at('cut'), { recursive: true });
  rmSync(at('cut/checkpoints', readdirSync(at('cut/checkpoints'))[0]));

  const refusals = [
    ['s1 s3', /shard 2\/3 is missing/],
    ['s2', /shards 1\/3, 3\/3 are missing/],
    ['s1 s2 s3 copy', /shard 2\/3 is given twice, as s2 and copy/],
    ['seed s1 s3', /^error: seed: .*seed 5, not 1/],
    ['s1 size s3', /^error: size: .*2004 histories/],
    ['s1 half s3', /^error: half: .*shard 2\/2/],
    ['s1 bins s3', /^error: bins: .*0.05 MiB/],
    ['s1 model s3', /^error: model: .*another/],
    ['s1 cut s3', /^error: cut: shard 2\/3 is unfinished/],
    ['s1 nowhere s3', /^error: nowhere: no run/],
  ];
  for (const [folders, reason] of refusals) {
    const refusal = { status: 2, stdout: '', stderr: expect.stringMatching(reason) };
    expect(fractile(['merge', ...folders.split(' ')], { cwd })).toMatchObject(refusal);
  }
});

test('shards from both backends merge with a warning', () => {
  const { cwd } = modelFolder('1 year');
  for (const [i, backend] of ['cpu', 'gpu'].entries())
    fractileJson(simulate('--backend', backend, '--shard', `${i + 1}/2`, '--out', backend), { cwd });
  const merged = fractileJson(['merge', 'cpu', 'gpu', '--fractiles', '0.5'], { cwd });
  expect(merged).toMatchObject({
    histories: 2003,
    engine: { backend: 'mixed' },
    warnings: [expect.stringContaining('GPU and CPU')],
  });
  expect(merged.targets[0].fractiles.map(({ p }) => p)).toEqual([0.5]);
});

test.each([['0/3'], ['4/3'], ['2'], ['1/2004'], ['1/2', '--precision', '0.01']])(
  '--shard %s is refused',
  (...flags) => {
    expect(fractile(simulate('--shard', ...flags), modelFolder('1 year'))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/shard/i),
    });
  },
);

// These folders were written by the first release. They must never be written again.
test('a run stored in format 1 stays readable, and a later format is refused', () => {
  const cwd = scratch();
  cpSync(resolve('test/cases/stored-run-1'), cwd, { recursive: true });
  const figures = ({ histories, targets }) => [
    histories,
    targets.map(({ mean, sd, fractiles }) => [mean, sd, fractiles.map(({ p, value, ci }) => [p, value, ci])]),
  ];
  const expected = JSON.parse(readFileSync(resolve(cwd, 'expected.json'), 'utf8'));
  expect(figures(fractileJson(['merge', 'shard-1', 'shard-2'], { cwd }))).toEqual(figures(expected));

  const file = resolve(cwd, 'shard-2/run.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"formatVersion":1', '"formatVersion":2'));
  expect(fractile(['merge', 'shard-1', 'shard-2'], { cwd }).stderr).toMatch(/format 2; update Fractile/);
});
