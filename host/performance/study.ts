// Measures how a device's throughput depends on the size of the problem.

import { inOrder } from '../../src/base/in-order.js';
import type { Engine, Platform, RunControl } from '../../src/device/platform.js';
import type { Backend } from '../../src/histories/backend.js';
import { GpuBackend } from '../../src/histories/gpu/backend.js';
import { planRun } from '../../src/histories/plan.js';
import { chooseBackend } from '../runs/choose-backend.js';
import { simulate } from '../runs/simulate.js';
import { syntheticBridge } from './synthetic-bridge.js';

export const SWEEPS = ['histories', 'targets', 'loads', 'batchSize'] as const;
export type Sweep = (typeof SWEEPS)[number];

export interface Point {
  /** The value of what the sweep varies. */
  readonly size: number;
  readonly historiesPerSecond: number;
}

export interface Study {
  readonly formatVersion: 1;
  readonly engine: Engine;
  /** The model that each sweep varies one size of. `loads` counts the variable ones. */
  readonly base: { readonly steps: number; readonly targets: number; readonly loads: number };
  readonly sweeps: Readonly<Record<Sweep, readonly Point[]>>;
  /** GPU backend only. */
  readonly stages?: { readonly method: string; readonly secondsPerHistory: Readonly<Record<string, number>> };
}

export interface StudyOptions extends RunControl {
  /** How long each point is measured for. */
  readonly seconds: number;
}

const BASE = { targets: 200, loads: 4 };
const TARGETS = [2, 20, 200, 2000, 20_000];
const LOADS = [1, 2, 4, 8, 16];
const BATCH_SIZES = [1, 4, 16, 64, 256, 1024, 4096];
const HISTORIES = [10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
/** Well short of the time after which Windows resets a GPU. */
const LONGEST_WAIT_SECONDS = 0.5;

const secondsSince = (started: number) => (performance.now() - started) / 1000;

/** Runs batches of `count`, with `depth` of them under way, for at least so many seconds. */
async function keepBusy(backend: Backend, count: number, depth: number, { seconds, signal }: StudyOptions) {
  const started = performance.now();
  function* ranges() {
    for (let first = 0; first < depth * count || secondsSince(started) < seconds; first += count)
      yield { first, count };
  }
  let histories = 0;
  for await (const batch of inOrder(ranges(), depth, (range) => backend.run(range), signal)) histories += batch.count;
  return { histories, rate: histories / secondsSince(started) };
}

/** Warms the backend up, and finds the largest batch that it can take in good time. */
async function fullBatch(backend: Backend, options: StudyOptions): Promise<number> {
  await keepBusy(backend, 1, backend.depth, { ...options, seconds: 0 });
  for (let count = 1; ; count = Math.min(4 * count, backend.capacity)) {
    const { rate } = await keepBusy(backend, count, backend.depth, { ...options, seconds: options.seconds / 10 });
    if (count === backend.capacity || (4 * count * backend.depth) / rate > LONGEST_WAIT_SECONDS) return count;
  }
}

async function stageTimes(backend: GpuBackend, count: number, options: StudyOptions): Promise<Study['stages']> {
  const clock = backend.timeStages();
  const { histories } = await keepBusy(backend, count, 1, options);
  const each = Object.entries(clock.seconds).map(([stage, seconds]) => [stage, seconds / histories]);
  return { method: clock.method, secondsPerHistory: Object.fromEntries(each) };
}

export async function studyPerformance(platform: Platform, options: StudyOptions): Promise<Study> {
  const sweeps: Record<Sweep, Point[]> = { histories: [], targets: [], loads: [], batchSize: [] };
  const total = TARGETS.length + LOADS.length + BATCH_SIZES.length + HISTORIES.length;
  const note = (sweep: Sweep, size: number, historiesPerSecond: number) => {
    sweeps[sweep].push({ size, historiesPerSecond });
    options.onProgress?.(Object.values(sweeps).flat().length, total);
  };
  const steadyRate = async (backend: Backend, batch: number) =>
    (await keepBusy(backend, batch, backend.depth, options)).rate;

  async function measure<T>(sizes: typeof BASE, use: (backend: Backend, batch: number) => Promise<T>): Promise<T> {
    const backend = await chooseBackend(platform, planRun(syntheticBridge(sizes), 1, false), options);
    try {
      return await use(backend, await fullBatch(backend, options));
    } finally {
      backend.close();
    }
  }

  const { engine, stages } = await measure(BASE, async (backend, batch) => {
    for (const size of BATCH_SIZES) if (size <= batch) note('batchSize', size, await steadyRate(backend, size));
    const stages = backend instanceof GpuBackend ? await stageTimes(backend, batch, options) : undefined;
    return { engine: backend.engine, stages };
  });
  for (const targets of TARGETS) note('targets', targets, await measure({ ...BASE, targets }, steadyRate));
  for (const loads of LOADS) note('loads', loads, await measure({ ...BASE, loads }, steadyRate));

  // These are whole runs, with planning and start-up, up to the first that outlasts the time allowed.
  const model = syntheticBridge(BASE);
  for (const histories of HISTORIES) {
    const started = performance.now();
    await simulate(model, platform, { ...options, histories, onProgress: undefined });
    note('histories', histories, histories / secondsSince(started));
    if (secondsSince(started) > 2 * options.seconds) break;
  }
  return { formatVersion: 1, engine, base: { steps: model.steps, ...BASE }, sweeps, stages };
}
