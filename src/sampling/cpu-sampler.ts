import type { Platform } from '../device/platform.js';
import { ThreadPool } from '../device/pool.js';
import type { Answer, Request } from './job.js';
import type { SamplingPlan } from './plan.js';
import type { Sampler } from './sampler.js';

export function cpuSampler(platform: Platform, plan: SamplingPlan, threads?: number): Sampler {
  const pool = new ThreadPool<SamplingPlan, Request, Answer>(platform, 'sample', plan, threads);
  return {
    engine: pool.engine,
    batch: Math.ceil(2 ** 17 / plan.dimension),
    depth: 2 * pool.size,
    tally: async (range) => (await pool.run({ ...range, wantsValues: false })).tally,
    values: async (range) => (await pool.run({ ...range, wantsValues: true })).values,
    close: () => pool.close(),
  };
}
