// The reference bridge on both backends, beside the C and NumPy baselines. Every time is of a whole process.
import { writeFileSync } from 'node:fs';
import { compiledC, rounded, simulated, timed } from './timing.js';
import { MODEL, workloadText, worstError } from './workload.js';

const HISTORIES = 20_000;
/** NumPy would take ten minutes over them all, and its start-up is a hundredth of this many. */
const NUMPY_HISTORIES = 500;
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

function baseline(command, args, histories, env) {
  const { seconds, stdout } = timed(command, [...args, 'build/workload.txt', histories], env);
  const fractiles = stdout
    .trim()
    .split('\n')
    .map((severity, t) => (t % 2 ? -severity : +severity));
  return { histories, seconds, error: worstError(fractiles, 0.95, histories) };
}

function fractile(backend, histories, env) {
  const judged = histories > HISTORIES ? [0.05, 0.5, 0.95, 0.99, 0.999] : [0.5, 0.95];
  const { result, ...cost } = simulated(
    MODEL,
    ['--backend', backend, '--histories', histories, '--fractiles', judged],
    env,
  );
  const errors = judged.map((p, i) =>
    worstError(
      result.targets.map(({ fractiles }) => fractiles[i].value),
      p,
      histories,
    ),
  );
  return { histories, ...cost, error: Math.max(...errors), adapter: result.engine.adapter };
}

const median = (run) => [run(), run(), run()].sort((a, b) => a.seconds - b.seconds)[1];

writeFileSync('build/workload.txt', workloadText());

const runs = {
  // OpenBLAS chooses its own kernels.
  NumPy: baseline(PYTHON, ['bench/bridge-baseline.py'], NUMPY_HISTORIES, {
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  }),
  C: baseline(compiledC('bridge-baseline'), [], HISTORIES),
  'Fractile, CPU': median(() => fractile('cpu', HISTORIES)),
  'Fractile, WGSL': median(() => fractile('gpu', HISTORIES)),
  'Fractile, CPU, short': median(() => fractile('cpu', 1000)),
  'Fractile, WGSL, short, no shader cache': median(() => fractile('gpu', 1000, { MESA_SHADER_CACHE_DISABLE: 'true' })),
  'Fractile, CPU, long': fractile('cpu', 1_000_000),
  'Fractile, WGSL, long': fractile('gpu', 1_000_000),
};

const perHistory = ({ seconds, histories }) => seconds / histories;
const row = (run) => ({
  histories: run.histories,
  seconds: rounded(run.seconds),
  'ms a history': rounded(1000 * perHistory(run)),
  'times C': rounded(perHistory(runs.C) / perHistory(run)),
  'peak MB': run.megabytes ?? '',
  'worst error, SE': rounded(run.error),
});
console.log(`WGSL ran on ${runs['Fractile, WGSL'].adapter}, and the CPU backend on ${runs['Fractile, CPU'].adapter}.`);
console.table(Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, row(run)])));
// In the short runs a sample fractile of a heavy tail is far from normal, so its standard error means little.
if (Object.values(runs).some(({ histories, error }) => histories >= HISTORIES && !(error <= 5))) {
  throw new Error('a run is more than 5 standard errors from the exact fractiles');
}
