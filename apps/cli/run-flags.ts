// The options of every command that simulates a load model.
import type { Command } from 'commander';
import { type SimulationOptions, simulate } from '../../host/simulation/simulate.js';
import type { Simulation } from '../../host/simulation/simulation.js';
import { LIMITS, type LoadModel } from '../../src/model/model.js';
import { nodePlatform } from '../node/platform.js';
import { type EngineFlags, wholeNumber, withEngineFlags } from './options.js';
import { warn } from './output.js';
import { withProgress } from './progress.js';

export interface RunFlags extends EngineFlags {
  histories?: number;
}

export function withRunFlags(command: Command): Command {
  const histories = wholeNumber(1, LIMITS.histories);
  return withEngineFlags(command.option('--histories <N>', "lifetimes to simulate (default: the model's)", histories));
}

export function runModel(
  model: LoadModel,
  flags: RunFlags,
  onBatch?: SimulationOptions['onBatch'],
): Promise<Simulation> {
  const { histories, seed } = flags;
  warn(...(model.warnings ?? []));
  return withProgress('histories', flags, (control) =>
    simulate(model, nodePlatform, { ...control, histories, seed, onBatch }),
  );
}
