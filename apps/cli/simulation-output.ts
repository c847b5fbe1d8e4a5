// What `simulate` and `merge` print and write.
import { join } from 'node:path';
import type { Command } from 'commander';
import { jsonText } from '../../host/format.js';
import type { Simulation } from '../../host/simulation/simulation.js';
import { simulationResult } from '../../host/simulation-result.js';
import type { Source } from '../../src/input/source.js';
import { saveFile } from '../node/files.js';
import { jsonFlag } from './options.js';
import { printResult, warn } from './output.js';
import { type ReportFlags, saveReport, withReportFlags } from './report-flags.js';
import { simulationSummary } from './simulation-summary.js';

export interface OutputFlags extends ReportFlags {
  all?: boolean;
  json?: boolean;
}

export function withOutputFlags(command: Command): Command {
  command.option('--out <folder>', 'keep the run there, so that it resumes, and write the result and a report');
  return withReportFlags(command)
    .option('--all', 'list every target, not only the governing ones')
    .addOption(jsonFlag());
}

export async function presentSimulation(
  simulation: Simulation,
  fractiles: readonly number[],
  flags: OutputFlags,
  sources: readonly Source[] = [],
): Promise<void> {
  const result = simulationResult(simulation, fractiles);
  const loads = simulation.model.loads.map(({ name }) => name);
  warn(...result.warnings);
  if (flags.out) {
    await saveFile(join(flags.out, 'result.json'), jsonText(result));
    const { simulationReport } = await import('../../host/factors/report/simulation-report.js');
    await saveReport(flags.out, flags, sources, (options) => simulationReport(simulation, result, options));
  }
  printResult(flags.json, result, () => simulationSummary(result, loads, flags.all));
}
