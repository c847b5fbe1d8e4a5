// The most limit-state samples a second that the host could take from a GPU: crude Monte Carlo on RP8, on a mock device
// that answers at once, beside the first release on the same mock. This is no timing of any hardware.

import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { RELEASE } from './first-release.js';
import { mockAdapter } from './mock-device.js';
import { importSource } from './source.js';
import { rounded } from './timing.js';

const SECONDS = 2;
const GOALS = { speedUp: 10, waits: 1.5 };

const MODULES = [
  ...['choose-sampler', 'margin', 'monte-carlo', 'read-problem'].map((name) => `host/reliability/${name}`),
  ...['src/input/source', 'src/sampling/gpu-sampler', 'src/sampling/plan'],
];
const now = await importSource('host-sampler', [...MODULES, 'src/device/gpu', 'src/base/in-order']);
const then = await importSource(
  'host-sampler-then',
  [...MODULES, 'src/gpu/device'].map((module) => `${RELEASE.folder}/${module}`),
);
const spec = parse(readFileSync('examples/reliability/frame.yaml', 'utf8'));

async function measure(build) {
  const margin = new build.Margin((await build.defineProblem(spec, build.memorySource('RP8', ''))).problem);
  const plan = { ...build.standardDensity(margin, {}), ...build.sampledLimitState(margin).model };
  // The host checks that every sample was finished. Their number is word 6 of Batch in tally.wgsl.
  const { adapter, counts } = mockAdapter((words, { writes }) => {
    words[0] = new Uint32Array(writes.at(-1).bytes)[6];
  });
  const sampler = await build.gpuSampler(await build.Gpu.on(adapter), plan);

  const started = performance.now();
  const elapsed = () => (performance.now() - started) / 1000;
  function* ranges() {
    for (let first = 0; elapsed() < SECONDS; first += sampler.batch) yield { first, count: sampler.batch };
  }
  const tally = build.emptyTally();
  for await (const part of now.inOrder(ranges(), sampler.depth, sampler.tally)) build.addTally(tally, part);
  const rate = tally.samples / elapsed();
  sampler.close();
  const batches = tally.samples / sampler.batch;
  return { rate, waits: counts.waits / batches, batch: sampler.batch, bytes: counts.bytesRead / batches };
}

const rowOf = ({ rate, waits, batch, bytes }) => ({
  'billion samples/s': rounded(rate / 1e9),
  'waits a batch': rounded(waits),
  'samples a batch': batch,
  'bytes read a batch': bytes,
});
const [before, after] = [await measure(then), await measure(now)];
const [speedUp, { waits }] = [after.rate / before.rate, after];
console.table({ [RELEASE.commit]: rowOf(before), now: rowOf(after) });
console.log(`That is ${rounded(speedUp)} times.`);
console.log(
  `The goals are ${GOALS.speedUp} times and at most ${GOALS.waits} waits. The device is a mock, not hardware.`,
);
if (speedUp < GOALS.speedUp || waits > GOALS.waits) process.exitCode = 1;
