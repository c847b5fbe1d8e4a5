// The most limit-state samples a second that the host could take from a GPU: crude Monte Carlo on RP8, on a mock device
// that answers at once. This is no timing of any hardware.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { mockAdapter } from './mock-device.js';
import { importSource } from './source.js';
import { rounded } from './timing.js';

const SECONDS = 2;
/** Samples a second of commit 4ff72e5 on the same mock, at its best, on the machine of docs/performance.md. */
const FIRST_RELEASE = 1e9;
const GOALS = { speedUp: 10, waits: 1.5 };

const source = await importSource('host-sampler', [
  'host/reliability/choose-sampler',
  'host/reliability/margin',
  'host/reliability/monte-carlo',
  'host/reliability/read-problem',
  'src/device/gpu',
  'src/base/in-order',
  'src/input/source',
  'src/sampling/gpu-sampler',
  'src/sampling/plan',
]);

const spec = parse(readFileSync('examples/reliability/frame.yaml', 'utf8'));
const margin = new source.Margin((await source.defineProblem(spec, source.memorySource('RP8', ''))).problem);
const plan = { ...source.standardDensity(margin, {}), ...source.sampledLimitState(margin).model };

/** The host checks that every sample was finished. Their number is word 6 of Batch in tally.wgsl. */
const { adapter, counts } = mockAdapter((words, { writes }) => {
  words[0] = new Uint32Array(writes.at(-1).bytes)[6];
});
const sampler = await source.gpuSampler(await source.Gpu.on(adapter), plan);

const started = performance.now();
const elapsed = () => (performance.now() - started) / 1000;
function* ranges() {
  for (let first = 0; elapsed() < SECONDS; first += sampler.batch) yield { first, count: sampler.batch };
}
const tally = source.emptyTally();
for await (const part of source.inOrder(ranges(), sampler.depth, sampler.tally)) source.addTally(tally, part);
const rate = tally.samples / elapsed();
sampler.close();

const batches = tally.samples / sampler.batch;
const [speedUp, waits] = [rate / FIRST_RELEASE, counts.waits / batches];
console.table({
  'billion samples/s': rounded(rate / 1e9),
  'times 4ff72e5': rounded(speedUp),
  'waits a batch': rounded(waits),
  'samples a batch': sampler.batch,
  'bytes read a batch': counts.bytesRead / batches,
});
console.log(
  `The goals are ${GOALS.speedUp} times and at most ${GOALS.waits} waits. The device is a mock, not hardware.`,
);
if (speedUp < GOALS.speedUp || waits > GOALS.waits) process.exitCode = 1;
