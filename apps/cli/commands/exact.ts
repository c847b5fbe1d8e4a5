import { type Command, InvalidArgumentError } from 'commander';
import {
  analyse,
  type ComparedTarget,
  type Comparison,
  DEFAULT_FRACTILES,
  DEFAULT_TOLERANCE,
  METHODS,
  type Method,
  type Options,
  tables,
  valueBy,
} from '../../../host/exact/index.js';
import { countText } from '../../../host/report/format.js';
import { openFile } from '../../disk/files.js';
import { jsonFlag, listOf, numberWhere, probability } from '../flags/options.js';
import { type RunFlags, withRunFlags } from '../flags/run.js';
import { type ShowFlags, show, withHost } from '../terminal/host.js';
import { printed } from '../terminal/output.js';
import { governing, MOST_ROWS } from '../terminal/simulation-summary.js';

type Flags = Options & RunFlags & ShowFlags & { all?: boolean };

function methodNamed(text: string): Method {
  const method = METHODS.find((name) => name === text.trim().toLowerCase());
  if (!method) throw new InvalidArgumentError(`Choose from ${METHODS.join(', ')}.`);
  return method;
}

/** A target's last fractile, by the first method that has it. */
const bestValue = ({ fractiles }: ComparedTarget) =>
  (['exact', 'simulation', ...METHODS] as const)
    .map((method) => valueBy(fractiles[fractiles.length - 1], method))
    .find((value) => value !== undefined) ?? 0;

function summary(result: Comparison, all = false): string {
  const { model, simulation, targets, errors } = result;
  const shown = all || targets.length <= MOST_ROWS ? targets : governing(targets, bestValue);
  const sampled = simulation
    ? `, beside ${countText(simulation.histories)} histories (seed ${simulation.seed}, ${simulation.engine.adapter})`
    : '';
  const where = shown === targets ? '' : ' at the governing sections (--all lists every target)';
  const parts = [
    `${model}: ${targets.length} targets${sampled}`,
    `Lifetime extremes${where}\n${printed(tables.fractilesTable(result, shown))}`,
  ];
  if (errors.length > 0) parts.push(`${tables.errorsTitle(result)}\n${printed(tables.errorsTable(result))}`);
  return parts.join('\n\n');
}

async function run(path: string, flags: Flags): Promise<void> {
  const source = await openFile(path);
  const finding = await withHost(flags, (host) => analyse(source, flags, host));
  await show(finding, flags, () => summary(finding.result, flags.all));
}

export function define(command: Command): void {
  const tolerance = numberWhere((x) => x >= 1e-6 && x <= 0.01, 'a tolerance from 0.000001 to 0.01');
  command
    .description("lifetime extremes without sampling: the exact answer, Wen's method and Turkstra's rule")
    .argument('<model>', 'a load model, in YAML or JSON')
    .option('--methods <list>', 'the methods to use', listOf(methodNamed), [...METHODS])
    .option('--fractiles <list>', 'chances of not being exceeded in a lifetime', listOf(probability), [
      ...DEFAULT_FRACTILES,
    ])
    .option('--section <name>', 'only this section')
    .option(
      '--tolerance <T>',
      'the relative error that a convolution may add to a chance',
      tolerance,
      DEFAULT_TOLERANCE,
    )
    .option('--no-simulation', 'leave out the simulation that is shown beside them');
  withRunFlags(command)
    .option('--out <folder>', 'write result.json, fractiles.csv and report.html')
    .option('--all', 'list every target, not only the governing ones')
    .addOption(jsonFlag())
    .action(run);
}
