// What the GPU backend asks of an engine's kernels.
import type { Gpu, Reads } from '../../device/gpu.js';
import type { StageClock } from '../../device/stage-clock.js';
import type { HistoryRange } from './batch.js';

/** The device memory in which one batch is worked. */
export interface Workspace {
  /** In histories. */
  readonly capacity: number;
  /** The values of as many histories as there is room for, then their steps, then their contributions. */
  readonly extremes: GPUBuffer;
  /** Fills `extremes` for a range, and then reads back what is asked for. */
  settle(range: HistoryRange, reads: Reads, clock?: StageClock): Promise<ArrayBuffer[]>;
  destroy(): void;
}

export interface DeviceEngine {
  /** In the largest buffer of a workspace. */
  readonly bytesPerHistory: number;
  /** How many batches to have under way. */
  readonly depth: number;
  /** Fewer histories than this leave most of the device idle. */
  readonly fewest: number;
  workspace(capacity: number): Workspace;
}

export const unfinishedOn = ({ engine }: Gpu): string =>
  `A kernel did not finish on ${engine.adapter}. Retry, or use the CPU backend.`;
