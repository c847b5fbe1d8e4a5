// Takes single targets' severities out of the kept batches, which hold a row for each history.

import type { Batch } from '../../src/histories/common/batch.js';
import { sum } from '../../src/math/vector.js';
import { lastOnly } from './last-only.js';

export type Rows = Pick<Batch, 'count' | 'values'>;

/** So many targets' values share a cache line, so they are taken out of the batches together. */
const LINE_TARGETS = 16;
/** Few enough for their cache lines to last from one target to the next. */
const STRETCH_HISTORIES = 256;

/** Gives a target's severities in order. It is quickest when asked target by target. */
export function columnsOf(kept: readonly Rows[], signs: readonly number[]): (target: number) => Float32Array {
  const [stride, length] = [signs.length, sum(kept.map(({ count }) => count))];
  const lineFrom = lastOnly((first) => {
    const columns = signs.slice(first, first + LINE_TARGETS).map(() => new Float32Array(length));
    let done = 0;
    for (const { values, count } of kept) {
      for (let row = 0; row < count; row += STRETCH_HISTORIES) {
        const rows = Math.min(STRETCH_HISTORIES, count - row);
        for (let k = 0; k < columns.length; k++)
          copyColumn(values, row * stride + first + k, stride, signs[first + k], columns[k], done, done + rows);
        done += rows;
      }
    }
    return columns;
  });
  return (target) => lineFrom(target - (target % LINE_TARGETS))[target % LINE_TARGETS];
}

function copyColumn(
  values: Float32Array,
  at: number,
  stride: number,
  sign: number,
  out: Float32Array,
  from: number,
  to: number,
) {
  for (let n = from, i = at; n < to; n++, i += stride) out[n] = sign * values[i];
}
