import type { Command } from 'commander';
import {
  analyse,
  BLOCK_MAXIMA,
  type FractilePlan,
  type Options,
  PLAN_DEFAULTS,
  type PlanResult,
  tables,
} from '../../../host/plan/index.js';
import { countText, percent } from '../../../host/report/format.js';
import { LIMITS } from '../../../src/model/model.js';
import { openFile } from '../../disk/files.js';
import { jsonFlag, listOf, numberWhere, positiveNumber, probability, wholeNumber } from '../flags/options.js';
import { plainHost, type ShowFlags, show } from '../terminal/host.js';
import { printed } from '../terminal/output.js';

type Flags = Options & ShowFlags;

const share = numberWhere((x) => x > 0 && x < 1, 'a share between 0 and 1, such as 0.1 for 10%');

function fractileSummary(plan: FractilePlan, { histories, wantedError }: PlanResult): string {
  const events = tables.eventsTable(plan);
  return [
    `The ${percent(plan.p)} fractile`,
    `  ${countText(histories)} histories give its chance of exceedance to within ${tables.errorText(plan)} (two standard errors).`,
    `  ${countText(plan.historiesForError)} give it to within ${percent(wantedError)}, and ${countText(plan.historiesForInterval)} are the fewest that give the fractile an interval.`,
    ...(events ? ['', printed(events)] : []),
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
      const finding = await analyse(file ? await openFile(file) : undefined, flags, plainHost());
      const plan = finding.result;
      await show(finding, flags, () => plan.fractiles.map((each) => fractileSummary(each, plan)).join('\n\n'));
    });
}
