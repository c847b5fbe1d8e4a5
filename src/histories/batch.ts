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
