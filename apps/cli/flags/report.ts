// The flags of the commands that report on simulated load models.
import type { Command } from 'commander';
import { InputError } from '../../../src/base/errors.js';
import { jsonFlag } from './options.js';

export interface ReportFlags {
  out?: string;
  plot?: string[];
  all?: boolean;
  json?: boolean;
}

export function withReportFlags(command: Command, out: string, all: string): Command {
  const collect = (section: string, earlier: string[] = []) => [...earlier, section];
  return command
    .option('--out <folder>', out)
    .option('--plot <section>', 'draw this section in detail in the report (repeatable)', collect)
    .option('--all', all)
    .addOption(jsonFlag())
    .hook('preAction', () => {
      const { plot, out } = command.opts<ReportFlags>();
      if (plot && !out) throw new InputError('--plot chooses what the report draws; give --out too');
    });
}

/** For `simulate` and `merge`. */
export const withSimulationFlags = (command: Command): Command =>
  withReportFlags(
    command,
    'keep the run there, so that it resumes, and write the result and a report',
    'list every target, not only the governing ones',
  );
