import type { Platform } from '../device/platform.js';
import { ThreadPool } from '../device/pool.js';
import type { Answer, Request } from './job.js';
import { BLOCK } from './kernels/contract.js';
import type { SamplingPlan } from './plan.js';
import type { Sampler } from './sampler.js';

/** Some ten milliseconds of a thread, beside which a message costs little. */
const BATCH_COST = 2 ** 25;

/** Of one sample, roughly, in additions. */
function costOf({ dimension, mixture, factor, formula }: SamplingPlan): number {
  return dimension * (16 + (factor ? dimension / 2 : 0)) + mixture.length * (dimension + 12) + formula.steps.length;
}

export function cpuSampler(platform: Platform, plan: SamplingPlan, threads?: number): Sampler {
  const pool = new ThreadPool<SamplingPlan, Request, Answer>(platform, 'sample', plan, threads);
  return {
    engine: pool.engine,
    batch: BLOCK * Math.ceil(BATCH_COST / costOf(plan) / BLOCK),
    depth: 2 * pool.size,
    tally: async (range) => (await pool.run({ ...range, wantsValues: false })).tally,
    values: async (range) => (await pool.run({ ...range, wantsValues: true })).values,
    close: () => pool.close(),
  };
}
