import type { Engine } from '../platform.js';
import type { Bins } from './histogram.js';

/** Successive histories, counted from 0. */
export interface HistoryRange {
  readonly first: number;
  readonly count: number;
}

/** The extremes of a range of histories. Arrays run over histories, then targets, then the model's loads. */
export interface Batch extends HistoryRange {
  readonly values: Float32Array<ArrayBuffer>;
  readonly steps: Uint32Array<ArrayBuffer>;
  /** Empty unless the plan asks for them. */
  readonly contributions: Float32Array<ArrayBuffer>;
}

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
  /** The largest count that `run` takes. */
  readonly capacity: number;
  run(range: HistoryRange): Promise<Batch>;
  /** Offered where reading every extreme back would be the limit. */
  counter?(bins: Bins): Promise<Counter>;
  close(): void;
}
