// The flags that `factors` and `check` share.
import { type Command, InvalidArgumentError } from 'commander';
import type { Source } from '../../../src/input/source.js';
import { openFile } from '../../disk/files.js';
import { type ReportFlags, withReportFlags } from './report.js';
import { type RunFlags, withRunFlags } from './run.js';
import { withTableFlags } from './table.js';

export interface StudyFlags extends RunFlags, ReportFlags {
  as?: [load: string, symbol: string][];
}

/** Collects a repeated flag of the form NAME=VALUE. A name may hold any character. */
export function assignments<T>(parse: (text: string) => T, example: string) {
  return (text: string, earlier: [string, T][] = []): [string, T][] => {
    const split = text.lastIndexOf('=');
    if (split < 1) throw new InvalidArgumentError(`Write it as ${example}, and repeat the flag for each.`);
    return [...earlier, [text.slice(0, split).trim(), parse(text.slice(split + 1).trim())]];
  };
}

export function withStudyFlags(command: Command): Command {
  withRunFlags(command)
    .argument('<model...>', 'load models, in YAML or JSON')
    .option(
      '--as <load=symbol>',
      "give a model's load the factors of a table's symbol (repeatable)",
      assignments(String, 'SD=D'),
    );
  const out = 'keep the runs there, and write the result, CSV files and a report';
  return withTableFlags(withReportFlags(command, out, 'list every target'));
}

export const aliasesOf = ({ as }: StudyFlags) => as && Object.fromEntries(as);

/** In order, so that the first fault is the one that is named. A file that is given twice counts once. */
export async function openModels(files: readonly string[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of new Set(files)) sources.push(await openFile(file));
  return sources;
}
