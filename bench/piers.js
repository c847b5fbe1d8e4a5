// The time histories of the nine piers under both motions, in WGSL on llvmpipe and in the f64 twin on every core.
// Each time runs from the trials to their responses, and includes opening the device or starting the threads.
import { importSource } from './source.js';

const SAMPLES = 10_000;
const GOAL = 3;
const ROUNDS = 3;

process.env.FRACTILE_ADAPTER = 'llvmpipe';
const { openFile, nodePlatform, readPiers, oscillatorOf, periodOf, ...seismic } = await importSource('piers', [
  ...['apps/disk/files', 'apps/node/platform', 'src/piers/oscillator'],
  ...['read-piers', 'pier', 'variation', 'time-history'].map((name) => `host/piers/${name}`),
]);
const { MATERIALS, sampleOf, withMaterials, groundFor, openSolver, responsesToCases } = seismic;

const study = await readPiers(await openFile('examples/steel-piers/piers.yaml'));
const ratios = Array.from({ length: SAMPLES }, (_, sample) => sampleOf(MATERIALS, study.variation, study.seed, sample));
const jobs = study.piers.flatMap((pier) => {
  const trials = ratios.map((each) => ({ oscillator: oscillatorOf(withMaterials(pier, each)), scale: 1 }));
  return study.motions.map((motion) => ({ trials, ground: groundFor(motion, periodOf(oscillatorOf(pier))) }));
});
const steps = jobs.reduce((sum, { ground }) => sum + SAMPLES * ground.acceleration.length, 0);

async function timed(hysteresis, backend) {
  const started = performance.now();
  const solver = await openSolver(nodePlatform, hysteresis, { backend });
  const batches = [];
  for await (const [, responses] of responsesToCases(jobs, solver)) batches.push(responses);
  solver.close();
  return { seconds: (performance.now() - started) / 1000, responses: batches.flat() };
}

const agree = (a, b) =>
  a.collapsed || b.collapsed
    ? a.collapsed === b.collapsed
    : Math.abs(a.peakDisplacement / b.peakDisplacement - 1) < 0.005;
const median = (runs) => runs.map(({ seconds }) => seconds).sort((a, b) => a - b)[runs.length >> 1];

const rows = {};
for (const hysteresis of ['trilinear', 'bilinear']) {
  const runs = { gpu: [], cpu: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const backend of ['gpu', 'cpu']) runs[backend].push(await timed(hysteresis, backend));
  }
  const [{ responses }, twin] = [runs.gpu[0], runs.cpu[0].responses];
  const agreeing = responses.filter((response, i) => agree(response, twin[i])).length / responses.length;
  const ratio = median(runs.cpu) / median(runs.gpu);
  rows[hysteresis] = {
    'WGSL, million steps/s': Math.round(steps / median(runs.gpu) / 1e6),
    'f64 twin, million steps/s': Math.round(steps / median(runs.cpu) / 1e6),
    ratio: Number(ratio.toFixed(1)),
    'peaks within 0.5%': `${(100 * agreeing).toFixed(3)}%`,
  };
  if (agreeing < 0.99 || (hysteresis === study.hysteresis && ratio < GOAL)) process.exitCode = 1;
}
console.table(rows);
console.log(`The goal is ${GOAL} times, with the study's ${study.hysteresis} hysteresis.`);
