// The most histories a second that the host could take from a GPU, on a mock device that answers at once, beside the
// first release on the same mock. Then the waits on a real device, llvmpipe, that passes for a card. No hardware is timed.
import { RELEASE } from './first-release.js';
import { mockAdapter } from './mock-device.js';
import { importSource } from './source.js';
import { rounded } from './timing.js';
import { MODEL } from './workload.js';

const GOALS = { speedUp: 5, waits: 1.5 };
const KEPT_HISTORIES = 150_000;
/** Longer than the time between two readings of the histogram. */
const COUNTED_SECONDS = 6;
/** In words. */
const SMALLEST_HISTOGRAM = 4e6;

const now = await importSource('host-now', [
  'host/runs/simulate',
  'host/simulate/result',
  'src/model/read-model',
  'apps/disk/files',
  'apps/node/platform',
  'src/histories/plan',
  'src/histories/screen/gpu/kernels',
  'test/support/devices',
]);
const then = await importSource(
  'host-then',
  ['simulation/simulate', 'simulation-result'].map((module) => `${RELEASE.folder}/host/${module}`),
);
const model = await now.readModel(await now.openFile(MODEL));
const targets = model.targets.length;

/** Extremes that vary as a run's do, so that the summary has its usual work. */
const SAMPLES = new Uint32Array(
  Float32Array.from({ length: 1_000_003 }, () => 1000 - 80 * Math.log(-Math.log(Math.random() || 0.5))).buffer,
);
const STEPS = Uint32Array.from(SAMPLES, (word) => word % model.steps);

/** Says that every history was proven in its first round. `tiles` is the count that a build expects of `reduce`. */
function answering(tiles) {
  let next = 0;
  return (words, { source, offset, writes }) => {
    // A workspace makes its buffers in the order of their bindings, so `Round` comes six before the statuses.
    const round = writes.findLast(({ buffer }) => buffer.serial === source.serial - 6);
    const chunks = round && new Uint32Array(round.bytes)[5];
    for (let at = 0; round && at < words.length; at += 4) {
      words[at] = chunks;
      words[at + 1] = tiles;
      words[at + 2] = targets;
    }
    // What remains is a batch's values or steps, or the whole histogram, which is left empty.
    for (let at = 0; !round && words.length < SMALLEST_HISTOGRAM && at < words.length; ) {
      const part = (offset ? STEPS : SAMPLES).subarray(next, next + words.length - at);
      words.set(part, at);
      at += part.length;
      next = (next + part.length) % SAMPLES.length;
    }
  };
}

const platformOf = (adapter) => ({
  ...now.nodePlatform,
  adapters: async function* () {
    yield await adapter();
  },
});
const mockPlatform = (tiles) => platformOf(() => mockAdapter(answering(tiles)).adapter);

/** From the start to the printed result, with every extreme kept. */
async function keptRate(build, tiles) {
  const started = performance.now();
  build.simulationResult(
    await build.simulate(model, mockPlatform(tiles), { backend: 'gpu', histories: KEPT_HISTORIES }),
  );
  return KEPT_HISTORIES / ((performance.now() - started) / 1000);
}

/** In the long middle of a run, once the histogram has taken over. It includes reading the histogram back. */
async function countedRate(build, tiles) {
  const stop = new AbortController();
  let [first, rate] = [];
  const onProgress = (done) => {
    if (done > KEPT_HISTORIES) first ??= { done, time: performance.now() };
    const seconds = first ? (performance.now() - first.time) / 1000 : 0;
    if (seconds > COUNTED_SECONDS) rate ??= (done - first.done) / seconds;
    if (rate) stop.abort();
  };
  const options = { backend: 'gpu', histories: 2 ** 31, signal: stop.signal, onProgress };
  await build.simulate(model, mockPlatform(tiles), options).catch((error) => {
    if (!rate) throw error;
  });
  return rate;
}

/** Counts the submissions that read something back. */
async function waitsABatch(build, histories, options) {
  const counts = { waits: 0, batches: 0 };
  const adapter = await now.asHardware('llvmpipe');
  const requestDevice = async (wanted) => {
    const device = await adapter.requestDevice(wanted);
    const createCommandEncoder = device.createCommandEncoder.bind(device);
    device.createCommandEncoder = () => {
      const encoder = createCommandEncoder();
      const copy = encoder.copyBufferToBuffer.bind(encoder);
      encoder.copyBufferToBuffer = (...what) => {
        counts.waits++;
        encoder.copyBufferToBuffer = copy;
        copy(...what);
      };
      return encoder;
    };
    return device;
  };
  const control = { backend: 'gpu', histories, onProgress: () => counts.batches++, ...options };
  await build.simulate(
    model,
    platformOf(() => ({ ...adapter, requestDevice })),
    control,
  );
  return counts.waits / counts.batches;
}

// The tiles of 200 targets, in each build's hardware configuration.
const BUILDS = [
  [then, 13],
  [now, now.screenKernels(now.planRun(model, 1, false), false).tiles],
];
const rows = {};
for (const [name, rateOf] of Object.entries({ 'with a histogram': countedRate, 'kept and summarised': keptRate })) {
  const best = [0, 0];
  for (let repeat = 0; repeat < 2; repeat++) {
    for (const [i, build] of BUILDS.entries()) best[i] = Math.max(best[i], await rateOf(...build));
  }
  rows[`histories a second, ${name}`] = {
    [RELEASE.commit]: rounded(best[0]),
    now: rounded(best[1]),
    ratio: rounded(best[1] / best[0]),
  };
  if (best[1] < GOALS.speedUp * best[0]) process.exitCode = 1;
}
// Batches of a few hundred histories have stragglers and redos, as a card's larger ones do.
const screened = { batchSize: 400 };
const waits = [await waitsABatch(then, 4000, screened), await waitsABatch(now, 16_000, screened)].map(rounded);
rows['waits a batch, stream 1'] = { [RELEASE.commit]: waits[0], now: waits[1] };
const searched = rounded(await waitsABatch(now, 1600, { stream: 2, batchSize: 32 }));
rows['waits a batch, stream 2'] = { now: searched };
if (Math.max(waits[1], searched) > GOALS.waits) process.exitCode = 1;
console.table(rows);
console.log(`The goals are ${GOALS.speedUp} times and at most ${GOALS.waits} waits. Neither device is hardware.`);
