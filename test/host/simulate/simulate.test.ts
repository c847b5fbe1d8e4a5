import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../apps/node/index.js';
import exact from '../../cases/reference-bridge-fractiles.json';
import { scratch } from '../../support/cli.js';
import { readCsv, smallModel } from '../../support/small-model.js';

const BRIDGE = 'examples/reference-bridge/model.yaml';
const LOADS = ['D', 'SD', 'L', 'TH', 'W', 'EQ'];

test.each([
  ['cpu', 1, 20_000],
  ['gpu', 1, 20_000],
  ['cpu', 2, 20_000],
  ['gpu', 2, 5000],
])(
  "the %s backend on stream %d gives the reference bridge's exact fractiles within 5 standard errors",
  { tags: 'slow' },
  async (backend, stream, histories) => {
    const result = await simulate(BRIDGE, { backend, stream, histories, fractiles: [0.05, 0.5, 0.95, 0.99] });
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

test('the summary is that of the rows of --extremes, whose contributions add up', async () => {
  const file = join(scratch(), 'extremes.csv');
  const { targets } = await simulate(BRIDGE, { histories: 101, fractiles: [0.9], extremes: file });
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

test('stream version 1 stays what it was', async () => {
  const { targets } = await simulate(BRIDGE, { backend: 'cpu', histories: 10, seed: 2 ** 40 + 5 });
  expect(targets.slice(0, 4).map(({ fractiles }) => fractiles[0].value)).toMatchInlineSnapshot(`
    [
      6129.068,
      -4889.3813,
      1091.541,
      446.61594,
    ]
  `);
});

test("a section's name is not a formula in --extremes", async () => {
  const cwd = smallModel('=1+1, "mid"');
  await simulate(join(cwd, 'model.json'), { histories: 1, extremes: join(cwd, 'out.csv') });
  expect(readCsv(join(cwd, 'out.csv')).data[0].section).toBe('\'=1+1, "mid"');
});
