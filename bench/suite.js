// Both backends beside the general C baseline, on models of every kind, so that a cliff shows before a user finds it.
// `node bench/suite.js [cpu|gpu] [NAME...]` runs some of them. RANDOM_MODELS and SECONDS_EACH set how much is run.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { BASELINE, writeBaselineInput } from './general-baseline.js';
import { manyLoads, randomModel } from './made-models.js';
import { rounded, simulated, timed } from './timing.js';

const SECONDS = Number(process.env.SECONDS_EACH ?? 12);
const RANDOM_MODELS = Number(process.env.RANDOM_MODELS ?? 8);
/** The benchmark fails below these multiples of the baseline's speed. */
const LEAST_RATIO = { cpu: 1, gpu: 0.5 };
const FOLDER = 'build/bench/suite';

function written(name, model) {
  writeFileSync(`${FOLDER}/${name}.json`, JSON.stringify(model));
  return [name, `${FOLDER}/${name}.json`];
}

mkdirSync(FOLDER, { recursive: true });
const MODELS = [
  ...['reference-bridge', 'steel-spans'].map((name) => [name, `examples/${name}/model.yaml`]),
  ...readdirSync('bench/models').flatMap((file) =>
    file.endsWith('.yaml') ? [[file.slice(0, -5), `bench/models/${file}`]] : [],
  ),
  written('thirty-two-loads', manyLoads(32)),
  ...Array.from({ length: RANDOM_MODELS }, (_, i) => written(`random-${i + 1}`, randomModel(i + 1))),
];

/** Repeats a run with more histories until it lasts most of `seconds`. The first also fills the shader cache. */
function lasting(seconds, run) {
  let before = { histories: 2, ...run(2) };
  for (let histories = 32; ; ) {
    const now = { histories, ...run(histories) };
    if (now.seconds > 0.6 * seconds) return now;
    const each = Math.max(now.seconds - before.seconds, now.seconds / 20) / (histories - before.histories);
    [before, histories] = [now, histories + Math.ceil((seconds - now.seconds) / each)];
  }
}

/** A fast wrong answer does not count. In standard errors, with an allowance for single precision. */
function worstDifference(baseline, { result, histories }) {
  const means = baseline.stdout.trim().split('\n').map(Number);
  const differences = result.targets.map(({ extreme, mean, sd }, t) => {
    const error = sd * Math.sqrt(1 / histories + 1 / baseline.histories) + 1e-5 * Math.abs(mean) + 1e-9;
    return Math.abs((extreme === 'max' ? mean : -mean) - means[t]) / error;
  });
  return Math.max(...differences);
}

const given = process.argv.slice(2);
const chosen = (all, nameOf) =>
  all.some((each) => given.includes(nameOf(each))) ? all.filter((each) => given.includes(nameOf(each))) : all;
const backends = chosen(['cpu', 'gpu'], String);
const perHistory = ({ seconds, histories }) => seconds / histories;
const rows = {};
for (const [name, file] of chosen(MODELS, ([name]) => name)) {
  await writeBaselineInput(file, `${FOLDER}/input`);
  const baseline = lasting(SECONDS / 4, (histories) => timed(BASELINE, [`${FOLDER}/input`, histories]));
  const runs = backends.map((backend) =>
    lasting(SECONDS, (histories) => simulated(file, ['--backend', backend, '--histories', histories])),
  );
  rows[name] = {
    stream: runs[0].result.streamVersion,
    targets: runs[0].result.targets.length,
    'C, ms a history': rounded(1000 * perHistory(baseline)),
    ...Object.fromEntries(backends.map((backend, i) => [backend, rounded(perHistory(baseline) / perHistory(runs[i]))])),
    'means apart, SE': rounded(Math.max(...runs.map((run) => worstDifference(baseline, run)))),
  };
  console.log(name, JSON.stringify(rows[name]));
}
console.table(rows);

for (const backend of backends) {
  const ratios = Object.values(rows).map((row) => row[backend]);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`${backend}: geometric mean ${rounded(mean)} times C, worst ${Math.min(...ratios)}`);
  if (Math.min(...ratios) < LEAST_RATIO[backend]) process.exitCode = 1;
}
if (Object.values(rows).some((row) => !(row['means apart, SE'] < 6)))
  throw new Error('a mean differs from the baseline');
