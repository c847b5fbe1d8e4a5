import type { Engine } from '../device/platform.js';
import type { Batch, HistoryRange } from './common/batch.js';
import type { Bins } from './histogram.js';

/** Runs histories straight into a histogram on the device. */
export interface Counter {
  count(range: HistoryRange): Promise<void>;
  /** The occupied bins of all that was counted since the last call. */
  drain(): Promise<Uint32Array<ArrayBuffer>>;
}

/** Runs one plan. A history's result does not depend on the batch that it is in. */
export interface Backend {
  readonly engine: Engine;
  /** How many batches it can usefully have under way. */
  readonly depth: number;
  /** How many of those wait on one device or thread, and so share the time that each seems to take. */
  readonly queue: number;
  /** The largest count that `run` takes. */
  readonly capacity: number;
  /** Batches smaller than this waste much of the device. */
  readonly fewest?: number;
  run(range: HistoryRange): Promise<Batch>;
  /** Offered where reading every extreme back would be the limit. */
  counter?(bins: Bins): Promise<Counter>;
  close(): void;
}
