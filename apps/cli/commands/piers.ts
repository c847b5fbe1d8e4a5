import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { countText, jsonText } from '../../../host/format.js';
import { readPiers } from '../../../host/seismic/read-piers.js';
import { LIMITS } from '../../../host/seismic/schema.js';
import { type PiersResult, studyPiers } from '../../../host/seismic/study.js';
import * as tables from '../../../host/seismic/tables.js';
import type { Hysteresis } from '../../../src/piers/oscillator.js';
import { openFile, saveFile } from '../../node/files.js';
import { nodePlatform } from '../../node/platform.js';
import { type EngineFlags, jsonFlag, wholeNumber, withEngineFlags } from '../options.js';
import { printResult, titled, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { saveReport } from '../report-flags.js';

interface Flags extends EngineFlags {
  samples?: number;
  hysteresis?: Hysteresis;
  out?: string;
  all?: boolean;
  json?: boolean;
}

function summary(result: PiersResult, all = false): string {
  const { name, hysteresis, samples, seed, engine, motions, structuralFactor } = result;
  const parts = titled([
    ['Piers', all && tables.piersTable(result)],
    ['Their COVs', all && tables.piersTable(result, 'cov')],
    ['Ground motions', tables.motionsTable(result)],
    ...motions.flatMap((motion, i) => [
      [`${motion.name}: COV of peak displacement δ and peak force H`, tables.scatterTable(result, i)] as const,
      [`${motion.name}: response and design displacement`, tables.designTable(result, i)] as const,
      [`${motion.name}: COV of δ when one property moves by 10%`, all && tables.sensitivityTable(result, i)] as const,
      [
        `${motion.name}: the scale at which half the samples reach a state`,
        all && tables.fragilityTable(result, i),
      ] as const,
    ]),
  ]);
  return [
    `${name}: ${hysteresis} hysteresis, ${countText(samples)} samples, seed ${seed}, on ${engine.adapter}`,
    parts,
    `Mean structural factor: ${structuralFactor?.toFixed(3) ?? 'none, since the piers collapse'}`,
  ].join('\n\n');
}

async function run(path: string, flags: Flags): Promise<void> {
  const source = await openFile(path);
  const written = await readPiers(source, flags.seed);
  const study = {
    ...written,
    samples: flags.samples ?? written.samples,
    hysteresis: flags.hysteresis ?? written.hysteresis,
  };
  const result = await withProgress('time histories', flags, (control) => studyPiers(study, nodePlatform, control));
  if (flags.out) {
    const { piersReport } = await import('../../../host/seismic/report.js');
    await saveFile(join(flags.out, 'result.json'), jsonText(result));
    await saveFile(join(flags.out, 'responses.csv'), tables.responsesCsv(result));
    await saveReport(flags.out, {}, [source], (options) => piersReport(study, result, options));
  }
  warn(...result.warnings);
  printResult(flags.json, result, () => summary(result, flags.all));
}

export function define(command: Command): void {
  command
    .description("the variability of steel piers' seismic response, their structural factor and their fragility")
    .argument('<study>', 'piers and ground motions, in YAML or JSON')
    .option('--samples <N>', "for each pier and motion (default: the file's)", wholeNumber(2, LIMITS.samples))
    .addOption(new Option('--hysteresis <model>', "default: the file's").choices(['trilinear', 'bilinear']));
  withEngineFlags(command)
    .option('--out <folder>', 'write result.json, responses.csv and report.html')
    .option('--all', 'also list the piers, the sensitivities and the fragility')
    .addOption(jsonFlag())
    .action(run);
}
