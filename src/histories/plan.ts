// A run's plan, on either version of the random stream. The search runs stream 2, and the screen stream 1.

import type { LoadModel } from '../model/model.js';
import { usualStream } from './choose-stream.js';
import type { Replay } from './common/batch.js';
import { planScreening, type ScreenPlan, screenedReaches } from './screen/plan.js';
import { Stream as ScreenedStream } from './screen/stream.js';
import { SearchMachine } from './search/machine.js';
import { planSearch, type SearchPlan, searchedReaches } from './search/plan.js';

export type Plan = SearchPlan | ScreenPlan;

export function planRun(model: LoadModel, seed: number, contributions: boolean, stream = usualStream(model)): Plan {
  const shape = { seed, targets: model.targets.length, columns: model.loads.length, contributions };
  return stream === 1 ? planScreening(model, shape) : planSearch(model, shape);
}

export function replayOf(plan: Plan): Replay {
  const stream = plan.streamVersion === 1 ? new ScreenedStream(plan.layout, plan.seed) : SearchMachine.forReplay(plan);
  return (history, step) => stream.intensitiesAt(history, step);
}

/** For each target, a size that its extremes rarely pass. */
export const reachesOf = (plan: Plan): number[] =>
  plan.streamVersion === 1 ? screenedReaches(plan) : searchedReaches(plan);
