import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import exact from '../../cases/reference-bridge-fractiles.json';
import { CLI, fractile, fractileJson, scratch } from '../../support/cli.js';

const BRIDGE = 'examples/reference-bridge/model.yaml';
const LOADS = ['D', 'SD', 'L', 'TH', 'W', 'EQ'];
const readCsv = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true });

function smallModel(section = 'A') {
  const model = {
    period: '1 year',
    step: '1 day',
    loads: { Q: { process: 'pulse', duration: '1 day', intensity: { dist: 'exponential', mean: 1 } } },
    effects: 'effects.csv',
  };
  return scratch({
    'model.json': JSON.stringify(model),
    'effects.csv': Papa.unparse([
      ['section', 'effect', 'Q'],
      [section, 'M', 2],
    ]),
  });
}

test.each([
  ['cpu', 1, 20_000],
  ['gpu', 1, 20_000],
  ['cpu', 2, 20_000],
  ['gpu', 2, 5000],
])(
  "the %s backend on stream %d gives the reference bridge's exact fractiles within 5 standard errors",
  (backend, stream, histories) => {
    const result = fractileJson([
      'simulate',
      BRIDGE,
      '--backend',
      backend,
      '--stream',
      stream,
      '--histories',
      histories,
      '--fractiles',
      '0.05,0.5,0.95,0.99',
    ]);
    expect(result).toMatchObject({ formatVersion: 1, histories, streamVersion: stream, engine: { backend } });
    expect(result.targets).toHaveLength(200);
    result.targets.forEach(({ section, effect, extreme, fractiles }, t) => {
      expect(exact[t]).toMatchObject({ section, effect, extreme });
      fractiles.forEach(({ p, value, ci }, k) => {
        const expected = exact[t].fractiles[k];
        expect(Math.abs(value - expected.value), `${section} ${effect} ${extreme} ${p}`).toBeLessThan(
          (5 * expected.sdOneSample) / Math.sqrt(histories),
        );
        expect(ci[0] <= value && value <= ci[1]).toBe(true);
      });
    });
  },
);

test('the summary is that of the rows of --extremes, whose contributions add up', () => {
  const file = join(scratch(), 'extremes.csv');
  const { targets } = fractileJson(['simulate', BRIDGE, '--histories', 101, '--fractiles', '0.9', '--extremes', file]);
  const { data, meta } = readCsv(file);
  const effects = readCsv('examples/reference-bridge/effects.csv').data;
  expect(meta.fields).toEqual(['history', 'section', 'effect', 'extreme', 'step', 'value', ...LOADS]);
  expect(data).toHaveLength(101 * 200);

  targets.forEach(({ extreme, mean, sd, fractiles: [{ value, factors }] }, t) => {
    const effectOf = (load) => effects[t >> 1][load] ?? effects[t >> 1][`${load} ${extreme}`];
    const total = (part) => LOADS.reduce((sum, load) => sum + part(load), 0);
    const rounding = 1e-5 * total((load) => Math.abs(effectOf(load)));
    const rows = data.filter((_, i) => i % 200 === t);
    expect(rows.map(({ history }) => history)).toEqual([...rows.keys()]);
    expect(Math.max(...rows.map((row) => Math.abs(total((load) => row[load]) - row.value)))).toBeLessThan(rounding);

    const values = rows.map((row) => row.value).sort((a, b) => (extreme === 'max' ? a - b : b - a));
    expect(value).toBe(values[Math.ceil(0.9 * 101) - 1]);
    expect(Math.abs(values.reduce((a, b) => a + b) / 101 - mean)).toBeLessThan(rounding);
    expect(Math.abs(Math.sqrt(values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / 100) - sd)).toBeLessThan(rounding);
    expect(Math.abs(total((load) => factors[load] * effectOf(load)) - value)).toBeLessThan(rounding);
  });
});

test('stream version 1 stays what it was', () => {
  const { targets } = fractileJson(['simulate', BRIDGE, '--backend', 'cpu', '--histories', 10, '--seed', 2 ** 40 + 5]);
  expect(targets.slice(0, 4).map(({ fractiles }) => fractiles[0].value)).toMatchInlineSnapshot(`
    [
      6129.068,
      -4889.3813,
      1091.541,
      446.61594,
    ]
  `);
});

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
])('%s %s is refused', (...flags) => {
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

test("a section's name is not a formula in --extremes", () => {
  const cwd = smallModel('=1+1, "mid"');
  fractileJson(['simulate', 'model.json', '--histories', 1, '--extremes', 'out.csv'], { cwd });
  expect(readCsv(join(cwd, 'out.csv')).data[0].section).toBe('\'=1+1, "mid"');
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
