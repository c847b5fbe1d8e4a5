import type { Platform } from '../../device/platform.js';
import { ThreadPool } from '../../device/pool.js';
import type { Backend } from '../backend.js';
import type { Batch, HistoryRange } from '../common/batch.js';
import type { Plan } from '../plan.js';

const BATCH_BYTES = 8 * 2 ** 20;
/** A thread finds its next batch waiting. */
const QUEUE = 2;

/** The WebAssembly kernels on worker threads. */
export function openCpuBackend(platform: Platform, plan: Plan, threads?: number): Backend {
  const pool = new ThreadPool<Plan, HistoryRange, Batch>(platform, 'histories', plan, threads);
  const historyBytes = 4 * plan.targets * (2 + (plan.contributions ? plan.columns : 0));
  return {
    engine: pool.engine,
    depth: QUEUE * pool.size,
    queue: QUEUE,
    capacity: Math.ceil(BATCH_BYTES / historyBytes),
    run: (range) => pool.run(range),
    close: () => pool.close(),
  };
}
