import type { Job } from '../device/serve.js';
import { drawPoints, tallyOf, valuesAt } from './draw.js';
import { addTally, emptyTally, type Range, type SamplingPlan, type Tally } from './plan.js';
import { piecesOf } from './sampler.js';

export type Request = Range & { readonly wantsValues: boolean };
export type Answer = { readonly tally: Tally; readonly values: Float64Array };

/** Few enough points that they are collected young. */
const BLOCK = 512;

export const job: Job<SamplingPlan, Request, Answer> = (plan) => (request) => {
  const tally = emptyTally();
  const kept = new Float64Array(request.wantsValues ? request.count : 0);
  for (const block of piecesOf(request, BLOCK)) {
    const points = drawPoints(plan, block);
    const values = valuesAt(plan, points);
    addTally(tally, tallyOf(plan, points, values));
    if (request.wantsValues) kept.set(values, block.first - request.first);
  }
  return { tally, values: kept };
};
