// Whether a run keeps every extreme or counts them in bins. The model and the whole run's size decide, so that every
// shard and worker agrees.

import { historyMachine } from '../../src/histories/cpu/job.js';
import { type Bins, histogramBytes, OCTAVES } from '../../src/histories/histogram.js';
import { type Plan, reachesOf } from '../../src/histories/plan.js';

export interface Keeping {
  /** The extremes of histories before this one are kept, with their steps. */
  readonly keptHistories: number;
  /** Present when that is not all of them. The histogram then counts every history. */
  readonly bins?: Bins;
}

/** A value and its step. */
export const SAMPLE_BYTES = 8;
/** Within WebGPU's default limit on a buffer. */
const COMPACT_HISTOGRAM_BYTES = 120 * 2 ** 20;

const USUAL_SAMPLE_MIB = 256;
/** Of the memory for samples, what a run with a histogram still fills with its first histories. */
const POOL_SHARE = 1 / 8;
/** Coarser bins would show in the fractiles of a very long run. */
const BITS = { most: 8, fewest: 6 };
const PILOT_HISTORIES = 32;

/** Whether a histogram is small enough to fill on a device, or to send for each job. */
export function isCompact({ bits, axes }: Bins): boolean {
  return histogramBytes(bits, axes.length / 2) <= COMPACT_HISTOGRAM_BYTES;
}

function bitsFor(targets: number): number {
  let bits = BITS.most;
  while (bits > BITS.fewest && histogramBytes(bits, targets) > COMPACT_HISTOGRAM_BYTES) bits--;
  return bits;
}

/** Centres each target's bins on its first histories. WebAssembly computes those to the same bits on every machine. */
function chooseBins(plan: Plan): Bins {
  const { targets } = plan;
  const { values } = historyMachine({ ...plan, contributions: false })({ first: 0, count: PILOT_HISTORIES });
  // The bins must reach far beyond a load too rare for the pilot to have met.
  const reaches = reachesOf(plan);
  const axes = new Float32Array(2 * targets);
  for (let target = 0; target < targets; target++) {
    const pilot = Float32Array.from({ length: PILOT_HISTORIES }, (_, i) => values[i * targets + target]).sort();
    const quartile = (k: number) => pilot[(k * PILOT_HISTORIES) / 4];
    const unit = Math.max((quartile(3) - quartile(1)) / 2, (32 * reaches[target]) / 2 ** OCTAVES, 1e-30);
    axes.set([quartile(2), 2 ** Math.floor(Math.log2(unit))], 2 * target);
  }
  return { bits: bitsFor(targets), axes };
}

/** `sampleMemory` is in MiB. Unless it is given, samples are also kept while they take less room than bins would. */
export function chooseKeeping(plan: Plan, histories: number, sampleMemory?: number): Keeping {
  const { targets } = plan;
  const bytes = sampleMemory
    ? sampleMemory * 2 ** 20
    : Math.max(USUAL_SAMPLE_MIB * 2 ** 20, histogramBytes(bitsFor(targets), targets));
  const fitting = Math.floor(bytes / (SAMPLE_BYTES * targets));
  if (histories <= fitting) return { keptHistories: histories };
  return { keptHistories: Math.floor(POOL_SHARE * fitting), bins: chooseBins(plan) };
}
