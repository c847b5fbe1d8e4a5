// What `fractile simulate` adds to its analysis: flags, terminal text, exit codes and Ctrl-C.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CLI, fractile, scratch } from '../../support/cli.js';
import { readCsv, smallModel } from '../../support/small-model.js';

const BRIDGE = 'examples/reference-bridge/model.yaml';

test('the readable summary names the backend, the governing sections and their factors', () => {
  const { stdout } = fractile(['simulate', BRIDGE, '--histories', 100]);
  expect(stdout).toMatch(/Backend: (cpu|gpu) \(.+\)/);
  expect(stdout).toMatch(
    /Load factors at the 95% fractile\nsection +effect +extreme +D +SD +L +TH +W +EQ\nS\d+ +M +max/,
  );
});

test('too few histories for a fractile give a warning', () => {
  const { status, stderr } = fractile(['simulate', 'model.json', '--histories', 100, '--fractiles', '0.5,0.999'], {
    cwd: smallModel(),
  });
  expect(status).toBe(0);
  expect(stderr.match(/warning.*/g)).toEqual([expect.stringMatching(/too few for the 99.9% fractile.*3688/)]);
});

test.each([
  ['--histories', '0'],
  ['--histories', 'many'],
  ['--histories', '1e12'],
  ['--fractiles', '95'],
  ['--fractiles', '0.5,'],
  ['--seed', '-1'],
  ['--backend', 'tpu'],
  ['--extremes', 'effects.csv'],
  ['--extremes', 'model.json/extremes.csv'],
  ['--extremes', '.'],
])('%s %s is refused', { tags: 'slow' }, (...flags) => {
  const cwd = smallModel();
  const { status, stdout, stderr } = fractile(['simulate', 'model.json', ...flags], { cwd });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  expect(readCsv(join(cwd, 'effects.csv')).data).toEqual([{ section: 'A', effect: 'M', Q: 2 }]);
});

test('--backend gpu fails where there is no adapter', () => {
  const env = { ...process.env, FRACTILE_ADAPTER: 'none such' };
  const { status, stdout, stderr } = fractile(['simulate', BRIDGE, '--backend', 'gpu'], { env });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('No WebGPU adapter');
});

test.each(['cpu', 'gpu'])('Ctrl-C on the %s backend leaves no result and no file', async (backend) => {
  const folder = scratch();
  const flags = ['--backend', backend, '--histories', '100000', '--extremes', join(folder, 'extremes.csv')];
  const child = spawn(process.execPath, [CLI, 'simulate', BRIDGE, ...flags], { stdio: 'ignore' });
  const isWriting = () => readdirSync(folder).some((name) => readFileSync(join(folder, name)).length > 1000);
  while (child.exitCode === null && !isWriting()) await sleep(50);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(readdirSync(folder)).toEqual([]);
});
