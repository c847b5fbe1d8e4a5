import type { Job } from '../device/serve.js';
import { samplingMachine } from './machine.js';
import type { Range, SamplingPlan, Tally } from './plan.js';

export type Request = Range & { readonly wantsValues: boolean };
export type Answer = { readonly tally: Tally; readonly values: Float64Array };

export const job: Job<SamplingPlan, Request, Answer> = (plan) => {
  const run = samplingMachine(plan);
  return (request) => {
    const values = new Float64Array(request.wantsValues ? request.count : 0);
    return { tally: run(request, request.wantsValues ? values : undefined), values };
  };
};
