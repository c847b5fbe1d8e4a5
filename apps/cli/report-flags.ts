// The report that `--out` writes for a command that simulates load models.
import { join } from 'node:path';
import type { Command } from 'commander';
import type { ReportOptions } from '../../host/factors/report/sections.js';
import { InputError } from '../../src/errors.js';
import type { Source } from '../../src/input/source.js';
import { decodeText } from '../../src/input/text.js';
import type { LoadModel } from '../../src/model/model.js';
import { blankDocument } from '../node/document.js';
import { saveFile } from '../node/files.js';

export interface ReportFlags {
  out?: string;
  plot?: string[];
}

export function withReportFlags(command: Command): Command {
  const collect = (section: string, earlier: string[] = []) => [...earlier, section];
  return command.option('--plot <section>', 'draw this section in detail in the report (repeatable)', collect);
}

export function checkReportFlags(models: readonly LoadModel[], { out, plot = [] }: ReportFlags): void {
  if (plot.length > 0 && !out) throw new InputError('--plot chooses what the report draws; give --out too');
  for (const name of plot) {
    if (models.some(({ targets }) => targets.some(({ section }) => section === name))) continue;
    throw new InputError(`there is no section "${name}" to plot; the first is "${models[0].targets[0].section}"`);
  }
}

/** Callers import a report only when it is wanted, since the plotting library is slow to load. */
export async function saveReport(
  folder: string,
  { plot }: ReportFlags,
  sources: readonly Source[],
  report: (options: ReportOptions) => string,
): Promise<void> {
  const files = sources.map((source) => ({ name: source.name, text: decodeText(source) }));
  await saveFile(join(folder, 'report.html'), report({ document: await blankDocument(), plot, files }));
}
