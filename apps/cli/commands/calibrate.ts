import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { type Calibration, calibrate } from '../../../host/calibration/calibrate.js';
import { readStudy } from '../../../host/calibration/read-study.js';
import * as tables from '../../../host/calibration/tables.js';
import { LIFETIME_METHODS, type LifetimeMethod, MIN_HISTORIES } from '../../../host/exact/lifetime-effect.js';
import { jsonText } from '../../../host/format.js';
import { LIMITS } from '../../../src/model/model.js';
import { openFile, saveFile } from '../../node/files.js';
import { nodePlatform } from '../../node/platform.js';
import { type EngineFlags, jsonFlag, numberWhere, wholeNumber, withHistoryFlags } from '../options.js';
import { printResult, titled, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { saveReport } from '../report-flags.js';

interface Flags extends EngineFlags {
  target?: number;
  method?: LifetimeMethod;
  histories?: number;
  out?: string;
  json?: boolean;
}

function summary(result: Calibration): string {
  const { name, weightedBeta, targetBeta, codes, scenarios } = result;
  const existing =
    weightedBeta === undefined ? '' : `; the existing design has a weighted beta of ${weightedBeta.toFixed(3)}`;
  return titled([
    [`${name}: target beta ${targetBeta.toFixed(3)}${existing}`, tables.casesTable(result)],
    ['The size that each combination requires', tables.combinationsTable(result)],
    ['Factors at the design point of each case', tables.factorsTable(result)],
    ['The fitted code', tables.codesTable(result)],
    ['Beta under the fitted code', tables.betasTable(result, codes)],
    ['Beta of the existing design in each scenario', scenarios.length > 0 && tables.betasTable(result, scenarios)],
  ]);
}

async function run(path: string, flags: Flags): Promise<void> {
  const source = await openFile(path);
  const written = await readStudy(source);
  const {
    method = written.lifetime.method,
    histories = written.lifetime.histories,
    seed = written.lifetime.seed,
  } = flags;
  const study = { ...written, target: flags.target ?? written.target, lifetime: { method, histories, seed } };
  const result = await withProgress('cases', flags, (control) => calibrate(study, nodePlatform, control));
  if (flags.out) {
    const { calibrationReport } = await import('../../../host/calibration/report.js');
    await saveFile(join(flags.out, 'result.json'), jsonText(result));
    await saveFile(join(flags.out, 'cases.csv'), tables.casesCsv(result));
    await saveReport(flags.out, {}, [source], (options) => calibrationReport(study, result, options));
  }
  warn(...result.warnings);
  printResult(flags.json, result, () => summary(result));
}

export function define(command: Command): void {
  const beta = numberWhere((x) => x >= 0.5 && x <= 8, 'a reliability index from 0.5 to 8');
  command
    .description('resistance, load and combination factors that give design cases a target reliability')
    .argument('<study>', 'a calibration, in YAML or JSON')
    .option('--target <beta>', "the target reliability index (default: the file's)", beta)
    .addOption(new Option('--method <name>', 'how load processes give a lifetime maximum').choices(LIFETIME_METHODS))
    .option(
      '--histories <N>',
      'with --method simulation, lifetimes a case',
      wholeNumber(MIN_HISTORIES, LIMITS.histories),
    );
  withHistoryFlags(command)
    .option('--out <folder>', 'write result.json, cases.csv and report.html')
    .addOption(jsonFlag())
    .action(run);
}
