import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { girder } from '../../../apps/node/index.js';
import { fractile, scratch } from '../../support/cli.js';
import { refusalOf } from '../../support/doors.js';

const unitWeight = { type: 'dead', weight: 1 };
const folderOf = (girder) => scratch({ 'girder.json': JSON.stringify({ girder }) });

test('the command writes an effects table', () => {
  const cwd = folderOf({ spans: [20], divisions: 2, loads: { D: unitWeight, L: { type: 'b-live', width: 4 } } });
  fractile(['girder', 'girder.json', '--out', 'effects.csv'], { cwd });
  const table = readFileSync(join(cwd, 'effects.csv'), 'utf8');
  expect(table).toMatch(/^section,effect,D,L max,L min\n/);
  expect(table).toContain(`S1:0.5,M,50,${(4 * (375 + 175) * (9 / 7)).toPrecision(8)},0\n`);
});

test.each([
  [{ supports: ['pinned', 'free'] }, 'mechanism'],
  [{ supports: ['pinned'] }, 'need 2'],
  [{ stiffness: [1, 2] }, 'one for each span'],
  [{ supports: ['pinned', { spring: 1 }] }, 'stiffness'],
  [{ loads: { TF: { type: 'temperature-difference', difference: 10, depth: 2 } } }, 'stiffness'],
])('%j is refused', async (fault, advice) => {
  const folder = folderOf({ spans: [20], loads: { D: unitWeight }, ...fault });
  expect(await refusalOf(girder(join(folder, 'girder.json')))).toContain(advice);
});
