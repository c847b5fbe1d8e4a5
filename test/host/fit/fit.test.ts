import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openFile } from '../../../apps/disk/files.js';
import { lifetimeDistribution } from '../../../host/exact/lifetime.js';
import { fitRecord } from '../../../host/fit/fit.js';
import { gumbel } from '../../../src/distributions/families.js';
import { memorySource } from '../../../src/input/source.js';
import { readTable } from '../../../src/input/table.js';
import { readModel } from '../../../src/model/read-model.js';
import { threefry } from '../../../src/random/threefry.js';
import { fractileJson, scratch } from '../../support/cli.js';

const WIND = 'examples/tutorial/washington-wind.csv';
const fitText = async (text, options) => fitRecord(await readTable(memorySource('record.csv', text)), options);

test.each([
  [{ dist: 'gumbel' }, [45.3531, 6.3313]],
  [{ dist: 'gumbel', method: 'lmoments' }, [45.21872, 6.91838]],
  [{ dist: 'gev' }, [44.79332, 5.8297, 0.16973]],
  [{ dist: 'weibull' }, [5.34588, 52.9595]],
  [{ dist: 'gamma' }, [35.23118, 1.39683]],
  [{ dist: 'frechet' }, [7.58606, 44.91261]],
  [{ dist: 'lognormal' }, [Math.log(48.51538), 0.16571]],
  [{ dist: 'gpd', threshold: 42.5 }, [42.5, 12.02504, -0.21893]],
])("%j gives SciPy's parameters for Washington's winds", async (options, wanted) => {
  const { chosen } = fitRecord(await readTable(await openFile(WIND)), { column: 'speed', ...options });
  expect(Object.values(chosen.parameters)).toEqual(wanted.map((value) => expect.closeTo(value, 3)));
});

test('the printed load, pasted into a model, has the fitted annual maximum', async () => {
  const out = scratch();
  const flags = ['--column', 'speed', '--dist', 'gumbel', '--characteristic', '70', '--duration', '8h', '--out', out];
  const { n, returnLevels } = fractileJson(['fit', WIND, ...flags]);
  const { value } = returnLevels.find(({ period }) => period === 50);
  expect([n, value]).toEqual([33, expect.closeTo(45.3531 - 6.33132 * Math.log(-Math.log(0.98)), 3)]);
  const text = `period: 1 year\nstep: 8 h\neffects: [{ section: A, effect: M, Q: 70 }]\nloads:\n${readFileSync(join(out, 'load.yaml'))}`;
  const model = await readModel(memorySource('model.yaml', text));
  expect(lifetimeDistribution(model, model.targets[0], 'exact').quantile(0.98)).toBeCloseTo(value, 2);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/Probability paper.*<svg/s);
});

test("annual maxima come from a weather agency's layout, and a part year is left out", async () => {
  const rows = Array.from({ length: 6 * 365 + 40 }, (_, day) => {
    const date = new Date(Date.UTC(2001, 0, 1 + day));
    const [year, month, dayOfMonth] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
    return `${year}/${month}/${dayOfMonth},${month === 8 && dayOfMonth === 3 ? year - 1970 : day % 20},8,1`;
  });
  const header = [
    'ダウンロードした時刻：2007/03/01 10:00:00',
    '',
    ',某所,某所,某所',
    '年月日,平均気温(℃),平均気温(℃),平均気温(℃)',
    ',,品質情報,均質番号',
  ];
  const { sample, warnings } = await fitText([...header, ...rows].join('\r\n'), {
    column: '平均気温',
    maxima: 'annual',
    dist: 'gumbel',
  });
  expect(sample.sorted).toEqual([31, 32, 33, 34, 35, 36]);
  expect(warnings.join()).toMatch(/left out.*2007/);
});

test('the interval of a return level holds the true one 95 times in 100', { tags: 'slow' }, async () => {
  const [truth, records] = [gumbel(10, 2), 100];
  let held = 0;
  for (let record = 0; record < records; record++) {
    const values = Array.from({ length: 20 }, (_, i) =>
      truth.quantile((threefry([i, record, 0, 0], [9, 9, 9, 9])[0] + 0.5) / 2 ** 32),
    );
    const options = { dist: 'gumbel', method: 'lmoments', returnPeriods: [100], seed: record };
    const [{ ci }] = (await fitText(`x\n${values.join('\n')}`, options)).returnLevels;
    if (ci[0] <= truth.quantile(0.99) && truth.quantile(0.99) <= ci[1]) held++;
  }
  expect(held).toBeGreaterThan(0.95 * records - 4 * Math.sqrt(records * 0.95 * 0.05));
});

test.each([
  ['x\n1\n2\n3\n', {}, /3 values/],
  ['x\n4\n4\n4\n4\n4\n4\n', {}, /all values of x are 4/],
  ['x\n1\n2\n-3\n4\n5\n6\n', { dist: 'lognormal' }, /needs values above 0/],
  ['x\n1\n2\nabout 3\n4\n5\n6\n', {}, /record.csv:4: /],
])('%j is refused', async (text, options, message) => {
  await expect(fitText(text, options)).rejects.toThrow(message);
});
