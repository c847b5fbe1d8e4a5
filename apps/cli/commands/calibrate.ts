import { type Command, Option } from 'commander';
import {
  analyse,
  type Calibration,
  LIFETIME_METHODS,
  MIN_HISTORIES,
  type Options,
  tables,
} from '../../../host/calibrate/index.js';
import { LIMITS } from '../../../src/model/model.js';
import { openFile } from '../../disk/files.js';
import { type EngineFlags, jsonFlag, numberWhere, wholeNumber, withHistoryFlags } from '../flags/options.js';
import { type ShowFlags, show, withHost } from '../terminal/host.js';
import { titled } from '../terminal/output.js';

type Flags = Options & EngineFlags & ShowFlags;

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
  const finding = await withHost(flags, (host) => analyse(source, flags, host));
  await show(finding, flags, () => summary(finding.result));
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
