// A run with --out, stopped in every way and run again.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, fractile, fractileJson } from '../../support/cli.js';
import { jsonOf, modelFolder, start, startFractile, until } from '../../support/processes.js';

const simulate = (...flags) => ['simulate', 'model.yaml', '--backend', 'cpu', '--threads', '1', ...flags];
const IN_BINS = ['--sample-memory', '0.02'];
const partsIn = (folder) => (existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.part')) : []);
const storedUpTo = (folder) => Math.max(0, ...partsIn(folder).map((name) => Number(/(\d+)\.part/.exec(name)[1]) + 1));
const resumedFrom = (stderr) => Number(/Resuming from ([\d,]+)/.exec(stderr)?.[1].replaceAll(',', '') ?? 0);

describe.each([
  ['kept', []],
  ['counted in bins', IN_BINS],
])('with its extremes %s', (_, memory) => {
  test('a run killed and then interrupted resumes to the same result and the same --extremes file', async () => {
    const { cwd, at } = modelFolder();
    const flags = (name) => simulate('--histories', '30000', '--json', '--extremes', `${name}.csv`, ...memory);
    const unbroken = startFractile(flags('unbroken'), { cwd });
    const again = () => startFractile([...flags('broken'), '--out', 'run'], { cwd });

    let stored = 1000;
    for (const signal of ['SIGKILL', 'SIGINT']) {
      const run = again();
      await until(() => storedUpTo(at('run/checkpoints')) > stored);
      expect((await run.kill(signal)).stdout).toBe('');
      expect(existsSync(at('broken.csv'))).toBe(false);
      stored = storedUpTo(at('run/checkpoints'));
    }
    const last = again();
    expect(await jsonOf(last)).toEqual(await jsonOf(unbroken));
    expect(resumedFrom(last.output.stderr)).toBe(stored);
    expect(readFileSync(at('broken.csv')).equals(readFileSync(at('unbroken.csv')))).toBe(true);
    expect(readdirSync(cwd, { recursive: true }).filter((name) => /partial|lock/.test(name))).toEqual([]);
  });

  test('a folder serves the same run, a longer one and a shorter one', () => {
    const { cwd } = modelFolder('1 year');
    let before = 0;
    for (const histories of [500, 3000, 3000, 9000, 600]) {
      const flags = simulate('--histories', String(histories), ...memory);
      const { stdout, stderr } = fractile([...flags, '--out', 'run', '--json'], { cwd });
      expect(JSON.parse(stdout)).toEqual(fractileJson(flags, { cwd }));
      expect(resumedFrom(stderr)).toBe(histories === 600 && memory.length > 0 ? 500 : Math.min(before, histories));
      before = histories;
    }
  });

  test('a stop on precision comes at the same size whatever the folder holds', () => {
    const { cwd } = modelFolder('1 year');
    const flags = (precision) => simulate('--precision', precision, ...memory);
    for (const precision of ['0.004', '0.002', '0.004'])
      expect(fractileJson([...flags(precision), '--out', 'run'], { cwd })).toEqual(
        fractileJson(flags(precision), { cwd }),
      );
  });
});

test('a stop short of the precision prints its result and exits with 1', () => {
  const { status, stdout, stderr } = fractile(
    simulate('--precision', '1e-6', '--histories', '500'),
    modelFolder('1 year'),
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining('500 histories'),
    expect.stringContaining('limit'),
  ]);
});

test('a finished run writes its --extremes again, without storing anything twice', () => {
  const { cwd, at } = modelFolder('1 year');
  fractileJson(simulate('--out', 'run'), { cwd });
  const parts = partsIn(at('run/checkpoints'));
  fractileJson(simulate('--out', 'run', '--extremes', 'stored.csv'), { cwd });
  fractileJson(simulate('--extremes', 'plain.csv'), { cwd });
  expect(readFileSync(at('stored.csv'), 'utf8')).toBe(readFileSync(at('plain.csv'), 'utf8'));
  expect(partsIn(at('run/checkpoints'))).toEqual(parts);
});

test('a folder refuses another model, seed, shard or backend, and stays as it was', () => {
  const { cwd, at } = modelFolder('1 year');
  const other = modelFolder('1 year', 0.41).at('model.yaml');
  const result = fractileJson(simulate('--out', 'run'), { cwd });
  const refusals = [
    [['simulate', other], /another (model|version)/],
    [simulate('--seed', '2'), /seed 1, not 2/],
    [simulate('--shard', '1/2'), /a whole run, not shard 1\/2/],
    [simulate('--backend', 'gpu'), /from the cpu backend/],
  ];
  for (const [args, reason] of refusals)
    expect(fractile([...args, '--out', 'run'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(reason),
    });
  rmSync(at('run/run.json'));
  expect(fractile(['simulate', other, '--out', 'run'], { cwd }).stderr).toMatch(/belongs to another model/);
  expect(fractileJson(simulate('--out', 'run'), { cwd })).toEqual(result);
});

const flip = (file) => {
  const bytes = readFileSync(file);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(file, bytes);
};

test.each([
  ['a flipped bit in a checkpoint', /-199.part$/, flip],
  ['a checkpoint cut short', /-199.part$/, (file) => truncateSync(file, statSync(file).size - 4)],
  ['an empty checkpoint', /-199.part$/, (file) => truncateSync(file, 0)],
  ['a flipped bit in run.json', /run.json/, flip],
])('%s is named, and costs only what the file held', (_, name, damage) => {
  const { cwd, at } = modelFolder('1 year');
  const flags = (histories) => simulate('--histories', histories, '--out', 'run', '--json');
  // Histories stored by separate runs are in separate files.
  const [, , whole] = ['100', '200', '300'].map((histories) => fractile(flags(histories), { cwd }).stdout);
  const file = readdirSync(at('run'), { recursive: true }).find((path) => name.test(path));
  damage(at('run', file));
  expect(fractile(flags('300'), { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`${file}: .* damaged`),
  });

  rmSync(at('run', file));
  const others = partsIn(at('run/checkpoints')).map((part) => [part, statSync(at('run/checkpoints', part)).mtimeMs]);
  expect(fractile(flags('300'), { cwd }).stdout).toBe(whole);
  for (const [part, written] of others) expect(statSync(at('run/checkpoints', part)).mtimeMs).toBe(written);
});

test('a write that fails gives a clear error, and the finished work stays', async () => {
  const { cwd } = modelFolder('1 year');
  const flags = (histories) => simulate('--histories', histories, '--out', 'run', '--json');
  fractileJson(flags('200'), { cwd });
  const limited = await start('sh', ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, CLI, ...flags('20000')], {
    cwd,
  }).ended;
  expect(limited).toMatchObject({ status: 2, stderr: expect.stringMatching(/\.part: cannot be written/) });
  const { stdout, stderr } = fractile(flags('20000'), { cwd });
  expect(resumedFrom(stderr)).toBeGreaterThanOrEqual(200);
  expect(JSON.parse(stdout)).toEqual(fractileJson(simulate('--histories', '20000'), { cwd }));
  expect(fractile([...flags('200'), '--extremes', '/dev/full'], { cwd }).stderr).toMatch(/the disk is full/);
});

test('a second process is kept out of a folder that is in use', async () => {
  const { cwd, at } = modelFolder();
  const flags = simulate('--histories', '1e8', '--out', 'run');
  const first = startFractile(flags, { cwd });
  await until(() => existsSync(at('run/run.json')));
  expect(await startFractile(flags, { cwd }).ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is running in this folder/),
  });
  expect(existsSync(at('run/lock'))).toBe(true);
  expect((await first.kill('SIGTERM')).status).toBe(130);
  expect(existsSync(at('run/lock'))).toBe(false);
});
