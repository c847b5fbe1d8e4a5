// The readable form of a table's coverage, for `factors` and `check`.
import { coverageTables as tables } from '../../../host/check/index.js';
import { printed } from './output.js';

const TIGHTEST_SHOWN = 5;

export function coverageSummary(result: tables.Covering, all = false): string[] {
  const { models, targets } = result;
  const isBrief = !all && targets.length > 2 * TIGHTEST_SHOWN;
  const listed = tables.targetsTable(result, isBrief ? tables.tightest(targets).slice(0, TIGHTEST_SHOWN) : targets);
  return [
    tables.verdictText(result),
    ...(models.length > 1 ? [printed(tables.modelsTable(result))] : []),
    (isBrief ? 'The targets with the least excess (--all lists every one):\n' : '') + printed(listed),
  ];
}
