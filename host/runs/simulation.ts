// A finished simulation, as the analyses read it. Targets are indices into `model.targets`.

import type { Engine } from '../../src/device/platform.js';
import type { Sample } from '../../src/histories/histogram.js';
import type { LoadModel } from '../../src/model/model.js';
import type { Shard } from './shard.js';

export interface Fractile {
  readonly p: number;
  readonly value: number;
  /** 95%, distribution-free, as [low, high]. */
  readonly ci: readonly [number, number];
  /** Only where the value is read from a histogram: the standard error of that reading, and the most it can be off. */
  readonly binning?: { readonly standardError: number; readonly worstError: number };
}

export type { Sample };

/** How far the widest interval reaches from its fractile, as a share of its target's scale, against what was asked. */
export interface Precision {
  readonly tolerance: number;
  readonly reached: number;
  readonly met: boolean;
}

export interface Simulation {
  readonly model: LoadModel;
  readonly histories: number;
  readonly seed: number;
  readonly streamVersion: number;
  readonly engine: Engine;
  /** Only where the histories are one share of a run. */
  readonly shard?: Shard;
  /** Only where the run was to stop on precision. */
  readonly precision?: Precision;
  /**
   * Says that every target is about to be asked for its moments, these fractiles, and so many samples near each. That
   * is quicker done for all targets at once. It changes no answer.
   */
  anticipate?(fractiles: readonly number[], neighbours: number): void;
  moments(target: number): { mean: number; sd: number };
  /** The sample of rank ceil(pN) in order of severity. */
  fractile(target: number, p: number): Fractile;
  /** The share of lifetimes whose extreme is more severe than `value`. */
  exceedance(target: number, value: number): number;
  /** Up to `count` samples, nearest to `value` first. A very large run has its first histories, and one a bin. */
  samplesNear(target: number, value: number, count: number): Sample[];
  /** Replays the intensity of each of the model's loads. Times a target's effects they are its contributions. */
  intensitiesAt(history: number, step: number): number[];
}

/** What it takes to repeat one model's simulation. */
export interface ModelRun {
  /** As the targets refer to it. */
  readonly model: string;
  readonly name: string;
  readonly histories: number;
  readonly seed: number;
  readonly streamVersion: number;
  readonly engine: Engine;
}

export const DEFAULT_FRACTILES: readonly number[] = [0.5, 0.95];
