// `-` in place of an input file, through the real command.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fractile, fractileJson, scratch } from '../../support/cli.js';

const MODEL = {
  name: '橋',
  period: '1 year',
  step: '1 day',
  histories: 200,
  loads: { L: { process: 'pulse', duration: '1 day', intensity: { dist: 'gumbel', mean: 1, cov: 0.2 } } },
  effects: 'effects.csv',
};
const EFFECTS = 'section,effect,L\n支点,M,2\n';
const project = (files = {}) => scratch({ 'model.json': JSON.stringify(MODEL), 'effects.csv': EFFECTS, ...files });

test('a model on standard input is the same model, with its effects inline or in the working folder', () => {
  const cwd = project();
  const expected = fractileJson(['simulate', 'model.json'], { cwd });
  const inline = { ...MODEL, effects: [{ section: '支点', effect: 'M', L: 2 }] };
  expect(fractileJson(['simulate', '-'], { input: JSON.stringify(inline) })).toEqual(expected);
  // As Windows may write it.
  const text = `\ufeff${JSON.stringify({ ...MODEL, effects: '.\\effects.csv' }, null, 2).replaceAll('\n', '\r\n')}`;
  const input = Buffer.from(text, 'utf16le');
  expect(fractileJson(['simulate', '-', '--out', 'run'], { cwd, input })).toEqual(expected);
  expect(readFileSync(join(cwd, 'run/report.html'), 'utf8')).toContain('effects.csv');
});

test.each([
  ['JSON', '{ "combinations": [{ "name": "A", "factors": { "L": 9 } }] }'],
  ['CSV', 'combination,L\nA,9\n'],
])('a table of combinations on standard input may be %s', (_, input) => {
  const { combinations } = fractileJson(['check', 'model.json', '--table', '-'], { cwd: project(), input });
  expect(combinations).toMatchObject([{ name: 'A', factors: { L: 9 } }]);
});

test('a file called - is still a file where an input names it', () => {
  const input = JSON.stringify({ ...MODEL, effects: './-' });
  const { targets } = fractileJson(['exact', '-'], { cwd: project({ '-': EFFECTS }), input });
  expect(targets[0].section).toBe('支点');
});

test.each([
  ['nothing came on standard input', ['plan', '-'], ''],
  ['over the limit of 64 MiB', ['fit', '-'], Buffer.alloc(2 ** 26 + 1)],
  ['only one input can be -', ['check', '-', '--table', '-'], JSON.stringify(MODEL)],
])('refuses with "%s"', (reason, args, input) => {
  const { status, stdout, stderr } = fractile([...args, '--json'], { cwd: project(), input });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(new RegExp(`^error: stdin: .*${reason}`));
});

test.runIf(process.platform === 'linux')('no output replaces a file that the shell redirects', () => {
  const cwd = project();
  const file = openSync(join(cwd, 'model.json'));
  const { stderr } = fractile(['simulate', '-', '--extremes', 'model.json'], { cwd, stdio: [file, 'pipe', 'pipe'] });
  closeSync(file);
  expect(stderr).toContain('this is one of the inputs');
});
