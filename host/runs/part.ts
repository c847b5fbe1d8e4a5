// A run is put together from parts, each a range of histories, wherever they were computed or stored.

import type { Engine } from '../../src/device/platform.js';
import type { Batch, HistoryRange } from '../../src/histories/common/batch.js';
import type { Bins } from '../../src/histories/histogram.js';
import type { Keeping } from './keeping.js';

export { joinEngines } from '../../src/device/platform.js';

/** Histories of which only a histogram remains. */
export interface Counts extends HistoryRange {
  readonly bins: Bins;
  /** As `listOccupied` gives them. */
  readonly occupied: Uint32Array<ArrayBuffer>;
}

export type Part = (Batch | Counts) & { readonly engine: Engine };

/** This machine's backend, a cluster, or a folder of stored parts. */
export interface HistorySource {
  /**
   * The range's parts, in order. The histories that `keeping` keeps come as batches. `onHistories` hears of every
   * history once, as soon as it is done, which may be before its part is.
   */
  parts(range: HistoryRange, keeping: Keeping, control: SourceControl): AsyncIterable<Part>;
  /** The bins of the counts that it already holds, which the run must keep to. */
  storedBins?(): Promise<Bins | undefined>;
  close(): void | Promise<void>;
}

export interface SourceControl {
  readonly signal?: AbortSignal;
  readonly onHistories?: (count: number) => void;
  /** The most histories of the run that the range belongs to. `auto` keeps a small run on the CPU. */
  readonly wholeRun?: number;
}

export const isCounts = (part: Batch | Counts): part is Counts => 'occupied' in part;

/** The first history after the range. */
export const endOf = ({ first, count }: HistoryRange): number => first + count;

export const between = (first: number, end: number): HistoryRange => ({ first, count: end - first });

/** The range's histories before `history`, and the rest. Either may be empty. */
export function cutAt(range: HistoryRange, history: number): [HistoryRange, HistoryRange] {
  const cut = Math.min(Math.max(history, range.first), endOf(range));
  return [between(range.first, cut), between(cut, endOf(range))];
}

/** Some of a batch's histories, in memory of their own unless they are all of it. */
export function sliceBatch<B extends Batch>(batch: B, { first, count }: HistoryRange): B {
  if (count === batch.count) return batch;
  const rows = ({ length }: ArrayLike<number>) =>
    [first - batch.first, first + count - batch.first].map((row) => row * (length / batch.count));
  const { values, steps, contributions } = batch;
  return {
    ...batch,
    first,
    count,
    values: values.slice(...rows(values)),
    steps: steps.slice(...rows(steps)),
    contributions: contributions.slice(...rows(contributions)),
  };
}
