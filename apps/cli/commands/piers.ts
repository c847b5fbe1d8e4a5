import { type Command, Option } from 'commander';
import { analyse, LIMITS, type Options, type PiersResult, tables } from '../../../host/piers/index.js';
import { countText } from '../../../host/report/format.js';
import { openFile } from '../../disk/files.js';
import { type EngineFlags, jsonFlag, wholeNumber, withEngineFlags } from '../flags/options.js';
import { type ShowFlags, show, withHost } from '../terminal/host.js';
import { titled } from '../terminal/output.js';

type Flags = Options & EngineFlags & ShowFlags & { all?: boolean };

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
  const finding = await withHost(flags, (host) => analyse(source, flags, host));
  await show(finding, flags, () => summary(finding.result, flags.all));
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
