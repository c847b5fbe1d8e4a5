// The reference bridge on both backends, beside the C and NumPy baselines. Every time is of a whole process.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { MODEL, workloadText } from './workload.js';

const HISTORIES = 20_000;
/** NumPy would take ten minutes over them all, and its start-up is a hundredth of this many. */
const NUMPY_HISTORIES = 500;
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const EXACT = JSON.parse(readFileSync('test/cases/reference-bridge-fractiles.json', 'utf8'));

function timed(command, args, env) {
  const started = performance.now();
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, ...env } };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status !== 0) throw error ?? new Error(`${command} failed: ${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

/** A fast wrong answer does not count. Returns the largest error of the 95% fractiles, in standard errors. */
function worstError(fractiles, histories) {
  const errors = EXACT.map((target, t) => {
    const { value, sdOneSample } = target.fractiles.find(({ p }) => p === 0.95);
    return (Math.abs(fractiles[t] - value) * Math.sqrt(histories)) / sdOneSample;
  });
  return Math.max(...errors);
}

function baseline(command, args, histories, env) {
  const { seconds, stdout } = timed(command, [...args, 'build/workload.txt', histories], env);
  const fractiles = stdout
    .trim()
    .split('\n')
    .map((severity, t) => (t % 2 ? -severity : +severity));
  return { histories, seconds, error: worstError(fractiles, histories) };
}

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("rss",process.resourceUsage().maxRSS))';

function fractile(backend, histories, env) {
  const flags = ['--backend', backend, '--histories', histories, '--json'];
  const { seconds, stdout, stderr } = timed(
    process.execPath,
    ['--import', REPORT_MEMORY, 'dist/cli.js', 'simulate', MODEL, ...flags],
    env,
  );
  const { engine, targets } = JSON.parse(stdout);
  const fractiles = targets.map((target) => target.fractiles.find(({ p }) => p === 0.95).value);
  const megabytes = Math.round(stderr.match(/rss (\d+)\s*$/)[1] / 1024);
  return { histories, seconds, error: worstError(fractiles, histories), megabytes, adapter: engine.adapter };
}

const median = (run) => [run(), run(), run()].sort((a, b) => a.seconds - b.seconds)[1];

writeFileSync('build/workload.txt', workloadText());
execFileSync('cc', [
  '-O3',
  '-march=native',
  '-ffast-math',
  '-fopenmp',
  'bench/baseline.c',
  '-o',
  'build/baseline',
  '-lm',
]);

const runs = {
  // OpenBLAS chooses its own kernels.
  NumPy: baseline(PYTHON, ['bench/baseline.py'], NUMPY_HISTORIES, {
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  }),
  C: baseline('build/baseline', [], HISTORIES),
  'Fractile, CPU': median(() => fractile('cpu', HISTORIES)),
  'Fractile, WGSL': median(() => fractile('gpu', HISTORIES)),
  'Fractile, CPU, short': median(() => fractile('cpu', 1000)),
  'Fractile, WGSL, short, no shader cache': median(() => fractile('gpu', 1000, { MESA_SHADER_CACHE_DISABLE: 'true' })),
  'Fractile, CPU, long': fractile('cpu', 250_000),
  'Fractile, WGSL, long': fractile('gpu', 250_000),
};

const perHistory = ({ seconds, histories }) => seconds / histories;
const rounded = (value) => Number(value.toPrecision(3));
const row = (run) => ({
  histories: run.histories,
  seconds: rounded(run.seconds),
  'ms a history': rounded(1000 * perHistory(run)),
  'times C': rounded(perHistory(runs.C) / perHistory(run)),
  'peak MB': run.megabytes,
  'worst error, SE': rounded(run.error),
});
console.log(`WGSL ran on ${runs['Fractile, WGSL'].adapter}, and the CPU backend on ${runs['Fractile, CPU'].adapter}.`);
console.table(Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, row(run)])));
// In the short runs a sample fractile of a heavy tail is far from normal, so its standard error means little.
if (Object.values(runs).some(({ histories, error }) => histories >= HISTORIES && !(error <= 5))) {
  throw new Error('a run is more than 5 standard errors from the exact fractiles');
}
