// What must not change a result, and what must never pass for one.
import { describe, expect, test } from 'vitest';
import { nodePlatform } from '../../../apps/node/platform.js';
import { simulate } from '../../../host/runs/simulate.js';
import grid from '../../../shaders/shared/grid.wgsl';
import { AnalysisError, InputError } from '../../../src/base/errors.js';
import { dispatch, Gpu } from '../../../src/device/gpu.js';
import { historyMachine } from '../../../src/histories/cpu/job.js';
import { GpuBackend } from '../../../src/histories/gpu/backend.js';
import { planRun } from '../../../src/histories/plan.js';
import { platformWith } from '../../support/devices.js';
import { modelOf } from '../../support/random-models.js';

const LOADS = [
  { process: 'permanent', intensity: { dist: 'normal', mean: 1, sd: 0.05 } },
  { probability: 0.2, intensity: { dist: 'gumbel', mean: 0.4, cov: 0.25 } },
  { duration: 12, intensity: { dist: 'normal', mean: 0, sd: 0.25 } },
];
const rows = (count) => Array.from({ length: count }, (_, row) => [1 + row, Math.sin(row) * row, 3 * Math.cos(row)]);
const model = modelOf(30_000, LOADS, rows(10));

async function everyExtreme(options) {
  const all = { values: [], steps: [], contributions: [] };
  const onBatch = (batch) => {
    for (const key in all) all[key] = all[key].concat([...batch[key]]);
  };
  await simulate(model, nodePlatform, { histories: 300, onBatch, ...options });
  return all;
}

describe.each([
  ['cpu', 1],
  ['cpu', 2],
  ['gpu', 1],
  ['gpu', 2],
])('on the %s backend and stream %d', (backend, stream) => {
  test('batch size and thread count change nothing', async () => {
    const usual = await everyExtreme({ backend, stream });
    expect(usual.values).toHaveLength(300 * 20);
    expect(await everyExtreme({ backend, stream, batchSize: 1, threads: 3 })).toEqual(usual);
    expect(await everyExtreme({ backend, stream, batchSize: 77, threads: 1 })).toEqual(usual);
  });

  test('an abort gives no result', async () => {
    const controller = new AbortController();
    const options = {
      backend,
      stream,
      histories: 1e5,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    };
    await expect(simulate(model, nodePlatform, options)).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('20,000 targets give what the same rows give alone', async () => {
    const options = { backend, stream, histories: 20 };
    const all = await simulate(modelOf(30_000, LOADS, rows(10_000)), nodePlatform, options);
    const last = await simulate(modelOf(30_000, LOADS, rows(10_000).slice(-2)), nodePlatform, options);
    for (const target of [0, 1, 2, 3]) expect(all.fractile(19_996 + target, 0.5)).toEqual(last.fractile(target, 0.5));
  });
});

test('a dispatch of more than 65,535 workgroups runs every thread once', { tags: 'slow' }, async () => {
  const gpu = await Gpu.require(nodePlatform);
  const threads = 70_001 * 64 - 5;
  const kernel = `@group(0) @binding(0) var<storage, read_write> visits: array<atomic<u32>>;
    @compute @workgroup_size(WORKGROUP_SIZE) fn main(thread: Thread) {
      if thread_index(thread) < ${threads} { atomicAdd(&visits[thread_index(thread)], 1u); }
    }`;
  const [pipeline, visits] = [await gpu.pipeline('visits', grid + kernel), gpu.buffer(4 * threads)];
  const record = (encoder) => dispatch(encoder, pipeline, gpu.bind(pipeline, [visits]), threads);
  const [bytes] = await gpu.submit(record, [[visits, 4 * threads]]);
  gpu.close();
  expect(new Uint32Array(bytes).findIndex((count) => count !== 1)).toBe(-1);
});

test.each([1, 2])("on stream %d, a history too heavy for llvmpipe's loop allowance is still exact", async (stream) => {
  const renewal = { process: 'renewal', duration: 2, intensity: { dist: 'normal', mean: 0, sd: 1 } };
  const loads = Array(24).fill(renewal);
  const plan = planRun(modelOf(60_000, loads, [loads.map((_, load) => Math.cos(load))]), 1, false, stream);
  const backend = await GpuBackend.open(await Gpu.require(platformWith('llvmpipe')), plan);
  const range = { first: 0, count: 3 };
  const { steps } = await backend.run(range).finally(() => backend.close());
  expect(steps).toEqual(historyMachine(plan)(range).steps);
});

test('a device destroyed in mid-run gives an error', { tags: 'slow' }, async () => {
  const devices = [];
  const platform = {
    ...nodePlatform,
    async *adapters(wanted) {
      for await (const adapter of nodePlatform.adapters(wanted)) {
        const requestDevice = async (descriptor) => {
          devices.push(await adapter.requestDevice(descriptor));
          return devices[0];
        };
        yield { info: adapter.info, features: adapter.features, limits: adapter.limits, requestDevice };
      }
    },
  };
  const options = { backend: 'gpu', histories: 50_000, onProgress: () => devices[0].destroy() };
  await expect(simulate(model, platform, options)).rejects.toThrow(AnalysisError);
});

test('with no adapter, the GPU backend fails and auto takes the CPU', async () => {
  const bare = platformWith('no such adapter');
  await expect(simulate(model, bare, { backend: 'gpu' })).rejects.toThrow(/No WebGPU adapter/);
  expect((await simulate(model, bare, { histories: 10 })).engine.backend).toBe('cpu');
});

test.each([{ histories: 0 }, { histories: 1.5 }, { seed: -1 }])('the option %o is refused', async (options) => {
  await expect(simulate(model, nodePlatform, options)).rejects.toThrow(InputError);
});
