// What `simulate` and `merge` print and write.
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Simulation } from '../../host/simulation/simulation.js';
import { simulationResult } from '../../host/simulation-result.js';
import { saveFile } from '../node/files.js';
import { jsonFlag } from './options.js';
import { jsonText, printResult, warn } from './output.js';
import { simulationSummary } from './simulation-summary.js';

export interface OutputFlags {
  out?: string;
  all?: boolean;
  json?: boolean;
}

export function withOutputFlags(command: Command): Command {
  return command
    .option('--out <folder>', 'keep the run there, so that it resumes, and write the result and a report')
    .option('--all', 'list every target, not only the governing ones')
    .addOption(jsonFlag());
}

export async function presentSimulation(
  simulation: Simulation,
  fractiles: readonly number[],
  flags: OutputFlags,
): Promise<void> {
  const result = simulationResult(simulation, fractiles);
  const loads = simulation.model.loads.map(({ name }) => name);
  warn(...result.warnings);
  if (flags.out) await saveFile(join(flags.out, 'result.json'), jsonText(result));
  printResult(flags.json, result, () => simulationSummary(result, loads, flags.all));
}
