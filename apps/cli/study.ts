// What `factors` and `check` share: several models, a table of combinations, and a folder of results.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { type CodeTable, withAliases } from '../../host/factors/code-table.js';
import { coverageCsv } from '../../host/factors/factors-csv.js';
import { readCodeTable, SHIPPED_TABLES, shippedTable } from '../../host/factors/read-table.js';
import type { Structure } from '../../host/factors/structure.js';
import { type Covering, modelsTable, targetsTable, tightest, verdictText } from '../../host/factors/tables.js';
import { jsonText } from '../../host/format.js';
import { InputError } from '../../src/errors.js';
import { quote, suggestion } from '../../src/input/names.js';
import type { Source } from '../../src/input/source.js';
import type { TableOptions } from '../../src/input/table-options.js';
import { decodeText } from '../../src/input/text.js';
import { isWorkbook } from '../../src/input/workbook.js';
import type { LoadModel } from '../../src/model/model.js';
import { readModel } from '../../src/model/read-model.js';
import { openFile, saveFile } from '../node/files.js';
import { jsonFlag } from './options.js';
import { printed } from './output.js';
import { checkReportFlags, type ReportFlags, withReportFlags } from './report-flags.js';
import { type RunFlags, runModel, streamFor, withRunFlags } from './run-flags.js';
import { withTableFlags } from './table-flags.js';

const TIGHTEST_SHOWN = 5;

export interface StudyFlags extends RunFlags, ReportFlags, TableOptions {
  as?: [load: string, symbol: string][];
  all?: boolean;
  json?: boolean;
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
    )
    .option('--out <folder>', 'keep the runs there, and write the result, CSV files and a report');
  return withTableFlags(withReportFlags(command).option('--all', 'list every target').addOption(jsonFlag()));
}

export interface Study {
  readonly sources: readonly Source[];
  readonly models: readonly LoadModel[];
}

/** Reads every model before any is run, so that a fault in the last does not wait for the first. */
export async function readStudy(files: readonly string[], flags: StudyFlags): Promise<Study> {
  const sources: Source[] = [];
  const models: LoadModel[] = [];
  for (const file of new Set(files)) {
    sources.push(await openFile(file));
    models.push(await readModel(sources[sources.length - 1]));
  }
  checkReportFlags(models, flags);
  return { sources, models };
}

/** A table's format goes by its file's extension, which standard input lacks. */
async function openTable(name: string, { encoding }: TableOptions): Promise<Source> {
  const source = await openFile(name);
  const isWritten = name === '-' && !isWorkbook(source) && /\bcombinations["']?\s*:/.test(decodeText(source, encoding));
  return isWritten ? { ...source, name: `${source.name}.yaml` } : source;
}

export async function readTable(name: string, { models }: Study, flags: StudyFlags): Promise<CodeTable> {
  const { as = [] } = flags;
  for (const [alias] of as) {
    if (models.some(({ loads }) => loads.some((load) => load.name === alias))) continue;
    throw new InputError(`--as names the load "${alias}", which no model has; write the model's name for it first`);
  }
  const shipped = shippedTable(name);
  if (!shipped && name !== '-' && !existsSync(name) && !/[./]/.test(name)) {
    throw new InputError(
      `${quote(name)} is neither a file nor a shipped table; ${suggestion(name, [...SHIPPED_TABLES.keys()])}`,
    );
  }
  return withAliases(shipped ?? (await readCodeTable(await openTable(name, flags), flags)), Object.fromEntries(as));
}

export async function runStudy(
  { sources, models }: Study,
  flags: StudyFlags,
  fractiles: readonly number[],
  treat = (model: LoadModel, _index: number, _stream?: number) => model,
): Promise<Structure[]> {
  const runs = await Promise.all(
    models.map(async (model, i) => {
      // A folder holds the checkpoints of one run.
      const folder = flags.out && models.length > 1 ? join(flags.out, `model-${i + 1}`) : flags.out;
      const stream = await streamFor(flags, folder);
      return { folder, stream, treated: treat(model, i, stream) };
    }),
  );
  const structures: Structure[] = [];
  for (const [i, { folder, stream, treated }] of runs.entries()) {
    const simulation = await runModel(treated, { ...flags, stream }, { fractiles, folder });
    structures.push({ id: sources[i].name, model: models[i], simulation });
  }
  return structures;
}

export async function saveCoverage(folder: string, name: string, result: Covering): Promise<void> {
  await saveFile(join(folder, name), jsonText(result));
  await saveFile(join(folder, 'coverage.csv'), coverageCsv(result.targets));
}

export function coverageSummary(result: Covering, { all }: StudyFlags): string[] {
  const { models, targets } = result;
  const isBrief = !all && targets.length > 2 * TIGHTEST_SHOWN;
  const listed = targetsTable(result, isBrief ? tightest(targets).slice(0, TIGHTEST_SHOWN) : targets);
  return [
    verdictText(result),
    ...(models.length > 1 ? [printed(modelsTable(result))] : []),
    (isBrief ? 'The targets with the least excess (--all lists every one):\n' : '') + printed(listed),
  ];
}
