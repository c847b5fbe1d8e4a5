import { planRun } from '../../src/engine/plan.js';
import { InputError } from '../../src/errors.js';
import { LIMITS, type LoadModel } from '../../src/model/model.js';
import type { Platform, RunControl } from '../../src/platform.js';
import { chooseBackend } from './choose-backend.js';
import { type RangeControl, Runner } from './runner.js';
import type { Simulation } from './simulation.js';
import { summarise } from './summarise.js';
import { chooseKeeping, Tally } from './tally.js';

export interface SimulationOptions extends RunControl, Pick<RangeControl, 'batchSize' | 'onBatch'> {
  /** These two default to the model's. */
  readonly histories?: number;
  readonly seed?: number;
}

function checkWhole(name: string, value: number | undefined, min: number, max: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  throw new InputError(`${name} is ${value}; give a whole number from ${min} to ${max}`);
}

/** Runs a model's histories. With `onBatch`, the batches carry contribution vectors. */
export async function simulate(
  model: LoadModel,
  platform: Platform,
  options: SimulationOptions = {},
): Promise<Simulation> {
  const { histories = model.histories, seed = model.seed } = options;
  checkWhole('histories', histories, 1, LIMITS.histories);
  checkWhole('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  checkWhole('threads', options.threads, 1, 1024);
  checkWhole('batchSize', options.batchSize, 1, LIMITS.histories);

  const plan = planRun(model, seed, options.onBatch !== undefined);
  const tally = new Tally(chooseKeeping(plan, histories));
  const backend = await chooseBackend(platform, plan, options);
  try {
    let done = 0;
    const onHistories = (count: number) => {
      done += count;
      options.onProgress?.(done, histories);
    };
    await new Runner(backend).run({ first: 0, count: histories }, tally, { ...options, onHistories });
  } finally {
    backend.close();
  }
  return summarise(model, plan, tally, backend.engine);
}
