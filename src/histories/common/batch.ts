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

/** What every plan says of its run. */
export interface RunShape {
  readonly seed: number;
  readonly targets: number;
  /** How many loads the model has. */
  readonly columns: number;
  /** Whether batches carry contribution vectors. */
  readonly contributions: boolean;
}

/** Replays the intensity of each of the model's loads. */
export type Replay = (history: number, step: number) => number[];

export function emptyBatch({ first, count }: HistoryRange, { targets, columns, contributions }: RunShape): Batch {
  return {
    first,
    count,
    values: new Float32Array(count * targets),
    steps: new Uint32Array(count * targets),
    contributions: new Float32Array(contributions ? count * targets * columns : 0),
  };
}
