import type { Command } from 'commander';
import {
  BLOCK_MAXIMA,
  eventsAt,
  eventsOf,
  type FractilePlan,
  PLAN_DEFAULTS,
  planSamples,
  type SamplePlan,
} from '../../../host/factors/plan.js';
import { countText, percent, significant } from '../../../host/format.js';
import { InputError } from '../../../src/errors.js';
import { LIMITS } from '../../../src/model/model.js';
import { readModel } from '../../../src/model/read-model.js';
import { roundedTo } from '../../../src/rounding.js';
import { openFile } from '../../node/files.js';
import { jsonFlag, listOf, numberWhere, positiveNumber, probability, wholeNumber } from '../options.js';
import { printResult, textTable } from '../output.js';

interface Flags {
  histories?: number;
  fractiles: number[];
  error: number;
  years?: number;
  perYear?: number[];
  json?: boolean;
}

const share = numberWhere((x) => x > 0 && x < 1, 'a share between 0 and 1, such as 0.1 for 10%');
const amount = (count: number) => (count >= 100 ? countText(Math.round(count)) : String(roundedTo(count, 3)));

function fractileSummary(plan: FractilePlan, { histories, wantedError }: SamplePlan): string {
  const rows = plan.events.map(({ name, perLifetime, nonExceedance, needed, simulated, ratio }) => [
    ...[name, amount(perLifetime), nonExceedance.toFixed(9)],
    ...[amount(needed), amount(simulated), ratio.toFixed(2)],
  ]);
  return [
    `The ${percent(plan.p)} fractile`,
    `  ${countText(histories)} histories give its chance of exceedance to within ${significant(100 * plan.error, 3)}% (two standard errors).`,
    `  ${countText(plan.historiesForError)} give it to within ${percent(wantedError)}, and ${countText(plan.historiesForInterval)} are the fewest that give the fractile an interval.`,
    ...(rows.length > 0
      ? ['', textTable(['Events', 'In a lifetime', 'F(x) of one', 'Needed', 'Simulated', 'Ratio'], rows)]
      : []),
  ].join('\n');
}

export function define(command: Command): void {
  command
    .description('how many histories a fractile needs, and how many events they hold')
    .argument('[model]', 'a load model, whose loads give the events')
    .option(
      '--histories <N>',
      `lifetimes planned (default: the model's, or ${PLAN_DEFAULTS.histories})`,
      wholeNumber(1, LIMITS.histories),
    )
    .option('--fractiles <list>', 'chances of not being exceeded in a lifetime', listOf(probability), [
      ...PLAN_DEFAULTS.fractiles,
    ])
    .option('--error <share>', 'error wanted in the chance of exceedance, as a share of it', share, PLAN_DEFAULTS.error)
    .option('--years <T>', `without a model: the lifetime (default: ${PLAN_DEFAULTS.years})`, positiveNumber)
    .option(
      '--per-year <list>',
      `without a model: events a year (default: ${[...BLOCK_MAXIMA.keys()]})`,
      listOf(positiveNumber),
    )
    .addOption(jsonFlag())
    .action(async (file: string | undefined, flags: Flags) => {
      if (file && (flags.years || flags.perYear)) {
        throw new InputError('a model sets its own period and rates; leave out --years and --per-year');
      }
      const model = file ? await readModel(await openFile(file)) : undefined;
      const { years = PLAN_DEFAULTS.years, perYear = [...BLOCK_MAXIMA.keys()] } = flags;
      const events = model ? eventsOf(model) : perYear.map((rate) => eventsAt(rate, years));
      const plan = planSamples(events, { ...flags, histories: flags.histories ?? model?.histories });
      printResult(flags.json, plan, () => plan.fractiles.map((each) => fractileSummary(each, plan)).join('\n\n'));
    });
}
