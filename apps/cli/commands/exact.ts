import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import {
  type ComparedTarget,
  type Comparison,
  compareMethods,
  DEFAULT_TOLERANCE,
  valueBy,
} from '../../../host/exact/compare.js';
import { METHODS, type Method } from '../../../host/exact/lifetime.js';
import { narrowed } from '../../../host/exact/read-lifetime.js';
import { comparisonCsv, errorsTable, fractilesTable } from '../../../host/exact/tables.js';
import { countText, jsonText } from '../../../host/format.js';
import { DEFAULT_FRACTILES } from '../../../host/simulation-result.js';
import { AnalysisError, InputError } from '../../../src/errors.js';
import { readModel } from '../../../src/model/read-model.js';
import { openFile, saveFile } from '../../node/files.js';
import { jsonFlag, listOf, numberWhere, probability } from '../options.js';
import { printed, printResult, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { type RunFlags, runModel, withRunFlags } from '../run-flags.js';
import { governing, MOST_ROWS } from '../simulation-summary.js';

interface Flags extends RunFlags {
  methods: Method[];
  fractiles: number[];
  tolerance: number;
  section?: string;
  simulation: boolean;
  out?: string;
  all?: boolean;
  json?: boolean;
}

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
    `Lifetime extremes${where}\n${printed(fractilesTable(result, shown))}`,
  ];
  if (errors.length > 0) {
    const reference = errors[0].against === 'exact' ? 'exact answer' : 'simulation';
    const title = `Errors against the ${reference} over all targets, as shares of scale. Below zero is unsafe.`;
    parts.push(`${title}\n${printed(errorsTable(result))}`);
  }
  return parts.join('\n\n');
}

async function run(path: string, flags: Flags): Promise<void> {
  const whole = await readModel(await openFile(path));
  const refuse = (key: string, reason: string) => new InputError(`--${key}: ${reason}`);
  const targets =
    flags.section === undefined ? whole.targets : narrowed(whole.targets, 'section', flags.section, refuse);
  const model = { ...whole, targets };
  if (!flags.simulation) warn(...(model.warnings ?? []));
  const simulation = flags.simulation ? await runModel(model, flags) : undefined;
  const methods = METHODS.filter((method) => flags.methods.includes(method));
  const { fractiles, tolerance } = flags;
  const result = await withProgress('targets', flags, (control) =>
    compareMethods(model, { ...control, methods, fractiles, tolerance, simulation }),
  );

  if (result.targets.every(({ fractiles: [first] }) => methods.every((method) => first[method] === null))) {
    throw new AnalysisError(`${result.warnings[0]}. Use fractile simulate, or another of --methods.`);
  }
  warn(...result.warnings);
  if (flags.out) {
    await saveFile(join(flags.out, 'result.json'), jsonText(result));
    await saveFile(join(flags.out, 'fractiles.csv'), comparisonCsv(result));
  }
  printResult(flags.json, result, () => summary(result, flags.all));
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
    .option('--out <folder>', 'write result.json and fractiles.csv')
    .option('--all', 'list every target, not only the governing ones')
    .addOption(jsonFlag())
    .action(run);
}
