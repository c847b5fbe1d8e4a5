// The reference bridge as plain numbers, for the baselines in other languages.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { parse } from 'yaml';

export const MODEL = 'examples/reference-bridge/model.yaml';

const HOURS = { h: 1, day: 24, year: 8760, years: 8760 };
const FAMILIES = ['normal', 'lognormal', 'gumbel'];
const EULER_GAMMA = 0.5772156649015329;

const hoursOf = (text) => Number.parseFloat(text) * HOURS[text.split(' ')[1]];
const perHour = (text) => Number.parseFloat(text) / HOURS[text.split('/')[1]];

function locationAndScale({ dist, mean, cov, sd = cov * mean }) {
  if (dist === 'normal') return [mean, sd];
  if (dist === 'gumbel') return [mean - (EULER_GAMMA * sd * Math.sqrt(6)) / Math.PI, (sd * Math.sqrt(6)) / Math.PI];
  const variance = Math.log1p((sd / mean) ** 2);
  return [Math.log(mean) - variance / 2, Math.sqrt(variance)];
}

/**
 * A line of steps, loads and targets. Then a line for each load, variable ones first: its duration in steps (0 if
 * permanent), family, reversibility, chance, location and scale, and its effect on each target, signed to be severe.
 */
export function workloadText() {
  const model = parse(readFileSync(MODEL, 'utf8'));
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true };
  const rows = Papa.parse(readFileSync('examples/reference-bridge/effects.csv', 'utf8'), options).data;
  const step = hoursOf(model.step);
  const lines = Object.entries(model.loads).map(([name, { duration, rate, reversible, intensity }]) => [
    duration ? hoursOf(duration) / step : 0,
    FAMILIES.indexOf(intensity.dist),
    reversible ? 1 : 0,
    rate ? perHour(rate) * hoursOf(duration) : 1,
    ...locationAndScale(intensity),
    ...rows.flatMap((row) => [row[name] ?? row[`${name} max`], -(row[name] ?? row[`${name} min`])]),
  ]);
  lines.sort((a, b) => Math.sign(b[0]) - Math.sign(a[0]));
  return [[hoursOf(model.period) / step, lines.length, 2 * rows.length], ...lines]
    .map((line) => line.join(' '))
    .join('\n');
}
