// Crude Monte Carlo on RP8, on both backends and in OpenTURNS. Fractile's times are of the whole process, start-up and
// shader compilation included. OpenTURNS's are of its sampling alone, in the fastest of the ways tried.
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { rounded } from './timing.js';

const PROBLEM = 'examples/reliability/frame.yaml';
const EXACT_PF = 7.897927545597477e-4;
/** Times OpenTURNS. */
const GOALS = { wgsl: 25, threads: 8 };
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const BASELINE_SAMPLES = 4_000_000;

async function outputOf(command, args, env) {
  const { stdout } = await promisify(execFile)(command, args.map(String), { env: { ...process.env, ...env } });
  return JSON.parse(stdout);
}

async function fractile(backend, samples, env) {
  const flags = ['--method', 'mc', '--backend', backend, '--samples', samples, '--json'];
  const started = performance.now();
  const { pf, engine } = await outputOf(process.execPath, ['dist/cli.js', 'reliability', PROBLEM, ...flags], env);
  return {
    name: `Fractile on ${engine.adapter.split(',')[0]}`,
    samples,
    pf,
    seconds: (performance.now() - started) / 1000,
  };
}

/** OpenTURNS draws its random numbers on one thread, so it takes a process for each core to use them all. */
async function openTurns(way, block, processes) {
  const start = (_, seed) => outputOf(PYTHON, ['bench/reliability.py', way, block, BASELINE_SAMPLES / block, seed]);
  const runs = await Promise.all(Array.from({ length: processes }, start));
  const total = (key) => runs.reduce((sum, run) => sum + run[key], 0);
  return {
    name: `OpenTURNS ${runs[0].version}, ${processes} process${processes > 1 ? 'es' : ''} (${way}, blocks of ${block})`,
    samples: total('samples'),
    pf: total('failures') / total('samples'),
    seconds: Math.max(...runs.map(({ seconds }) => seconds)),
  };
}

const rateOf = ({ samples, seconds }) => samples / seconds;
const byRate = (runs) => runs.toSorted((a, b) => rateOf(b) - rateOf(a));
const medianOf = async (run) => byRate([await run(), await run(), await run()])[1];

const tried = [];
for (const way of ['algorithm', 'samples']) {
  for (const block of [10_000, 100_000, 1_000_000]) tried.push({ way, block, ...(await openTurns(way, block, 1)) });
}
const [baseline] = byRate(tried);
const everyCore = await openTurns(baseline.way, baseline.block, availableParallelism());
const wgsl = await medianOf(() => fractile('gpu', 500_000_000, { FRACTILE_ADAPTER: 'llvmpipe' }));
const threads = await medianOf(() => fractile('cpu', 500_000_000));

/** A fast wrong answer does not count. */
const errorOf = ({ pf, samples }) => (pf - EXACT_PF) / Math.sqrt(EXACT_PF / samples);
const runs = [baseline, everyCore, threads, wgsl];
const row = (run) => ({
  'million samples/s': rounded(rateOf(run) / 1e6),
  'times OpenTURNS': rounded(rateOf(run) / rateOf(baseline)),
  'error, in standard errors': Number(errorOf(run).toFixed(1)),
});
console.table(Object.fromEntries(runs.map((run) => [run.name, row(run)])));

const judged = [
  ['WGSL on llvmpipe', rateOf(wgsl) / rateOf(baseline), GOALS.wgsl],
  ['The CPU backend', rateOf(threads) / rateOf(baseline), GOALS.threads],
];
for (const [name, ratio, goal] of judged)
  console.log(`${name} is ${rounded(ratio)} times OpenTURNS; the goal is ${goal}.`);
const isRight = runs.every((run) => Math.abs(errorOf(run)) < 4.5);
if (!isRight) console.log('An estimate is further from the exact value than chance allows.');
if (judged.some(([, ratio, goal]) => ratio < goal) || !isRight) process.exitCode = 1;
