import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { targetName } from '../../../host/factors/coverage.js';
import { checkFactorOptions, type FactorsResult, loadFactors } from '../../../host/factors/factors.js';
import { combinationsCsv, samplesCsv, splitCsv } from '../../../host/factors/factors-csv.js';
import { treatPermanent } from '../../../host/factors/permanent.js';
import {
  DEFAULT_SETTINGS,
  type FactorSettings,
  type FractileRule,
  factorSettings,
  PERMANENT_TREATMENTS,
  SETTING_LIMITS,
} from '../../../host/factors/settings.js';
import type { Structure } from '../../../host/factors/structure.js';
import * as tables from '../../../host/factors/tables.js';
import { countText } from '../../../host/format.js';
import { AnalysisError, InputError } from '../../../src/errors.js';
import { saveFile, streamFile } from '../../node/files.js';
import { numberWhere, probability, wholeNumber } from '../options.js';
import { printed, printResult, warn } from '../output.js';
import { saveReport } from '../report-flags.js';
import {
  assignments,
  coverageSummary,
  readStudy,
  readTable,
  runStudy,
  type Study,
  type StudyFlags,
  saveCoverage,
  withStudyFlags,
} from '../study.js';

interface Flags extends StudyFlags, Omit<Partial<FactorSettings>, 'fractileFor'> {
  fractileFor?: [loads: string, fractile: number][];
  match?: string;
}

const { finestStep, combinations, samples } = SETTING_LIMITS;
const notNegative = numberWhere((x) => x >= 0, 'a number from 0 up');
const stepSize = numberWhere((x) => x >= finestStep && x <= 1, `a step from ${finestStep} to 1, such as 0.05`);

/** A plus joins loads, unless it is part of one's name. */
function rulesOf({ fractileFor = [] }: Flags, { models }: Study): FractileRule[] {
  const isLoad = (name: string) => models.some(({ loads }) => loads.some((load) => load.name === name));
  return fractileFor.map(([text, fractile]) => ({
    loads: isLoad(text) ? [text] : text.split('+').map((name) => name.trim()),
    fractile,
  }));
}

function summaryOf(result: FactorsResult, flags: Flags): string {
  const { models, match, kvCoverage, settings } = result;
  const runs = models.map(({ name, histories, seed }) => `${name}: ${countText(histories)} histories, seed ${seed}`);
  const kv = kvCoverage && `Applying all at once at 1 ± kV ${tables.coverageText(kvCoverage, 'the fractile')}.\n`;
  return [
    runs.join('\n'),
    `Load factors, with permanent loads as adverse / favourable:\n${printed(tables.combinationsTable(result))}`,
    ...coverageSummary(result, flags),
    ...(match ? [tables.matchText(match)] : []),
    `Each factor as a combination factor γp times a variability factor γq:\n${printed(tables.splitTable(result))}`,
    `Each load on its own, with k = ${settings.k.toFixed(3)}:\n${printed(tables.variabilityTable(result))}\n${kv ?? ''}`.trimEnd(),
    ...(flags.out ? [`Report: ${join(flags.out, 'report.html')}`] : []),
  ].join('\n\n');
}

async function save(folder: string, flags: Flags, study: Study, structures: Structure[], result: FactorsResult) {
  await saveCoverage(folder, 'factors.json', result);
  await saveFile(join(folder, 'combinations.csv'), combinationsCsv(result));
  await saveFile(join(folder, 'split.csv'), splitCsv(result));
  await streamFile(join(folder, 'samples.csv'), async (write) => {
    for (const rows of samplesCsv(structures, result)) await write(rows);
  });
  const { factorsReport } = await import('../../../host/factors/report/table-reports.js');
  await saveReport(folder, flags, study.sources, (options) => factorsReport(structures, result, options));
}

export function define(command: Command): void {
  command
    .description('a short table of load combinations and factors that covers one model or many')
    .option('--fractile <p>', 'chance that a lifetime stays within the table', probability, DEFAULT_SETTINGS.fractile)
    .option(
      '--fractile-for <loads=p>',
      'another fractile where these loads take part (repeatable)',
      assignments(probability, 'EQ=0.99 or L+TH=0.9'),
    )
    .addOption(
      new Option(
        '--match <table>',
        'use the fractile that gives members the size that this table gives them',
      ).conflicts(['fractile', 'fractileFor']),
    )
    .option(
      '--band <share>',
      "keep the samples within this share of a fractile's value",
      notNegative,
      DEFAULT_SETTINGS.band,
    )
    .option(
      '--max-samples <N>',
      'keep at most so many of them for a target',
      wholeNumber(1, samples),
      DEFAULT_SETTINGS.maxSamples,
    )
    .option(
      '--max-combinations <K>',
      'most rows in the table',
      wholeNumber(1, combinations),
      DEFAULT_SETTINGS.maxCombinations,
    )
    .option('--step <size>', 'round factors toward safety, to multiples of this', stepSize, DEFAULT_SETTINGS.step)
    .addOption(
      new Option('--permanent <treatment>', 'how permanent loads enter the simulation')
        .choices(PERMANENT_TREATMENTS)
        .default(DEFAULT_SETTINGS.permanent),
    )
    .option('--k <k>', 'the k of 1 ± kV (default: the standard normal value of the fractile)', notNegative);

  withStudyFlags(command).action(async (files: string[], flags: Flags) => {
    if (flags.as && !flags.match)
      throw new InputError("--as maps loads to an existing table's symbols; give --match too");
    const study = await readStudy(files, flags);
    const settings = factorSettings({ ...flags, fractileFor: rulesOf(flags, study) });
    const options = { ...settings, match: flags.match ? await readTable(flags.match, study, flags) : undefined };
    checkFactorOptions(study.models, options);

    const fractiles = [settings, ...settings.fractileFor].map(({ fractile }) => fractile);
    const structures = await runStudy(study, flags, fractiles, (model, i, stream) =>
      treatPermanent(model, settings, i, { seed: flags.seed, stream }),
    );
    const result = loadFactors(structures, options);
    warn(...result.warnings);
    if (flags.out) await save(flags.out, flags, study, structures, result);
    printResult(flags.json, result, () => summaryOf(result, flags));

    const short = result.targets.find(({ covered }) => !covered);
    if (short) {
      throw new AnalysisError(
        `no table can cover ${targetName(short)} of ${short.model}: it is loaded only by one-sided loads acting in ` +
          'reverse, which a combination leaves out. Give those loads "twoSided: true".',
      );
    }
  });
}
