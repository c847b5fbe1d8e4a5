import { matchedText } from '../combinations/matching.js';
import { factorCells } from '../combinations/tables.js';
import { countText, type Table } from '../report/format.js';
import type { CheckResult } from './check.js';

export const aliasesText = ({ aliases }: CheckResult): string =>
  Object.entries(aliases)
    .map(([load, symbol]) => ` ${load} counts as ${symbol}.`)
    .join('');

export function checkedTable({ combinations }: CheckResult, loads: readonly string[]): Table {
  const cells = factorCells(combinations, loads);
  return {
    header: ['Combination', ...loads, 'Governs', 'Matches'],
    rows: combinations.map(({ name, governs, matches }, i) => [
      name,
      ...cells[i],
      countText(governs),
      matches ? matchedText(matches) : '',
    ]),
    textColumns: 1,
  };
}
