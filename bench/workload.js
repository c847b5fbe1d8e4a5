// The reference bridge as plain numbers, for the baselines in other languages, and its exact answers.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { parse } from 'yaml';

export const MODEL = 'examples/reference-bridge/model.yaml';

const EXACT = JSON.parse(readFileSync('test/cases/reference-bridge-fractiles.json', 'utf8'));
const HOURS = { h: 1, day: 24, year: 8760, years: 8760 };
const FAMILIES = ['normal', 'lognormal', 'gumbel'];
const EULER_GAMMA = 0.5772156649015329;

const hoursOf = (text) => Number.parseFloat(text) * HOURS[text.split(' ')[1]];
const perHour = (text) => Number.parseFloat(text) / HOURS[text.split('/')[1]];

function locationAndScale({ dist, mean, cov, sd = cov * mean }) {
  if (dist === 'normal') return { location: mean, scale: sd };
  if (dist === 'lognormal') {
    const variance = Math.log1p((sd / mean) ** 2);
    return { location: Math.log(mean) - variance / 2, scale: Math.sqrt(variance) };
  }
  const scale = (sd * Math.sqrt(6)) / Math.PI;
  return { location: mean - EULER_GAMMA * scale, scale };
}

/** Variable loads come first. A duration is in steps, and 0 for a permanent load. Effects are signed to be severe. */
export function workload() {
  const model = parse(readFileSync(MODEL, 'utf8'));
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true };
  const rows = Papa.parse(readFileSync('examples/reference-bridge/effects.csv', 'utf8'), options).data;
  const step = hoursOf(model.step);
  const loads = Object.entries(model.loads).map(([name, { duration, rate, reversible, intensity }]) => ({
    duration: duration ? hoursOf(duration) / step : 0,
    family: FAMILIES.indexOf(intensity.dist),
    reversible: reversible ? 1 : 0,
    probability: rate ? perHour(rate) * hoursOf(duration) : 1,
    ...locationAndScale(intensity),
    effects: rows.flatMap((row) => [row[name] ?? row[`${name} max`], -(row[name] ?? row[`${name} min`])]),
  }));
  return {
    steps: hoursOf(model.period) / step,
    loads: loads.sort((a, b) => Math.sign(b.duration) - Math.sign(a.duration)),
  };
}

/** A line of steps, loads and targets, and then a line for each load. */
export function workloadText() {
  const { steps, loads } = workload();
  const lines = [[steps, loads.length, loads[0].effects.length], ...loads.map((load) => Object.values(load).flat())];
  return lines.map((line) => line.join(' ')).join('\n');
}

/** A fast wrong answer does not count. Returns the largest error of the targets' p-fractiles, in standard errors. */
export function worstError(fractiles, p, histories) {
  const errors = EXACT.map((target, t) => {
    const { value, sdOneSample } = target.fractiles.find((fractile) => fractile.p === p);
    return (Math.abs(fractiles[t] - value) * Math.sqrt(histories)) / sdOneSample;
  });
  return Math.max(...errors);
}
