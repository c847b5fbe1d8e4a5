// Every history's extremes as CSV, a batch at a time.
import type { Batch } from '../../src/histories/common/batch.js';
import type { LoadModel } from '../../src/model/model.js';
import { csv, csvText } from '../report/csv.js';
import { shortest } from './shortest.js';

/** About a megabyte of text. */
const PIECE_ROWS = 10_000;

export function extremesHeader({ loads }: LoadModel): string {
  return csv([['history', 'section', 'effect', 'extreme', 'step', 'value', ...loads.map(({ name }) => name)]]);
}

/** The rows of a batch that carries contributions, in pieces. */
export function* extremesRows({ loads, targets }: LoadModel, batch: Batch): Generator<string> {
  const labels = targets.map(({ section, effect, extreme }) => `${csvText(section)},${csvText(effect)},${extreme}`);
  for (let start = 0; start < batch.values.length; start += PIECE_ROWS) {
    let text = '';
    for (let row = start; row < Math.min(start + PIECE_ROWS, batch.values.length); row++) {
      const history = batch.first + Math.floor(row / targets.length);
      text += `${history},${labels[row % targets.length]},${batch.steps[row]},${shortest(batch.values[row])}`;
      for (let load = 0; load < loads.length; load++)
        text += `,${shortest(batch.contributions[row * loads.length + load])}`;
      text += '\n';
    }
    yield text;
  }
}
