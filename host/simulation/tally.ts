// What a run remembers of its histories. Tallies of disjoint ranges merge in any order to the same result.
import { historyMachine } from '../../src/cpu/machine.js';
import type { Batch, HistoryRange } from '../../src/engine/backend.js';
import { BIN_WORDS, type Bins, binsPerTarget, Histogram } from '../../src/engine/histogram.js';
import type { Plan } from '../../src/engine/plan.js';

/** Fixed by the model and the whole run's size, so that every shard and worker agrees on it. */
export interface Keeping {
  /** The extremes of histories before this one are kept, with their steps. */
  readonly keptHistories: number;
  /** Present when that is not all of them. The histogram then counts every history. */
  readonly bins?: Bins;
}

export type Samples = Omit<Batch, 'contributions'>;

/** In extremes, at 8 bytes each. */
const EXACT_SAMPLES = 2 ** 25;
const POOL_SAMPLES = 2 ** 22;
const FEWEST_POOLED_HISTORIES = 1000;
/** Within WebGPU's default limit on a buffer. */
const HISTOGRAM_BYTES = 120 * 2 ** 20;
const PILOT_HISTORIES = 32;

/** Centres each target's bins on its first histories. WebAssembly computes those to the same bits on every machine. */
function chooseBins(plan: Plan): Bins {
  const { targets, layout, effects, stride } = plan;
  const { values } = historyMachine({ ...plan, contributions: false })({ first: 0, count: PILOT_HISTORIES });
  const axes = new Float32Array(2 * targets);
  for (let target = 0; target < targets; target++) {
    const pilot = Float32Array.from({ length: PILOT_HISTORIES }, (_, i) => values[i * targets + target]).sort();
    const quartile = (k: number) => pilot[(k * PILOT_HISTORIES) / 4];
    // The bins must also reach a load too rare for the pilot to have met.
    const variableScale = layout.variable.reduce((sum, _, load) => sum + Math.abs(effects[load * stride + target]), 0);
    const unit = Math.max((quartile(3) - quartile(1)) / 2, variableScale / 256, 1e-30);
    axes.set([quartile(2), 2 ** Math.floor(Math.log2(unit))], 2 * target);
  }
  let bits = 8;
  while (4 * BIN_WORDS * binsPerTarget(bits) * targets > HISTOGRAM_BYTES) bits--;
  return { bits, axes };
}

export function chooseKeeping(plan: Plan, histories: number): Keeping {
  const fitting = (samples: number) => Math.floor(samples / plan.targets);
  if (histories <= fitting(EXACT_SAMPLES)) return { keptHistories: histories };
  const pooled = Math.min(Math.max(fitting(POOL_SAMPLES), FEWEST_POOLED_HISTORIES), fitting(EXACT_SAMPLES));
  return { keptHistories: pooled, bins: chooseBins(plan) };
}

export class Tally {
  /** In no particular order. */
  readonly kept: Samples[] = [];
  readonly histogram?: Histogram;
  /** The histories counted so far: sorted, with neighbours joined. */
  ranges: readonly HistoryRange[] = [];

  constructor(readonly keeping: Keeping) {
    this.histogram = keeping.bins && new Histogram(keeping.bins);
  }

  get histories(): number {
    return this.ranges.reduce((sum, { count }) => sum + count, 0);
  }

  add({ first, count, values, steps }: Samples): void {
    this.cover({ first, count });
    this.histogram?.add(values);
    const kept = Math.min(count, this.keeping.keptHistories - first);
    const length = (kept * values.length) / count;
    if (kept === count) this.kept.push({ first, count, values, steps });
    else if (kept > 0)
      this.kept.push({ first, count: kept, values: values.slice(0, length), steps: steps.slice(0, length) });
  }

  /** Adds histories that a device has counted into a histogram of its own. */
  addCounted(range: HistoryRange, words: Uint32Array): void {
    this.cover(range);
    this.histogram?.merge(words);
  }

  /** Takes in a tally of other histories, with the same keeping. */
  merge(other: Tally): void {
    for (const range of other.ranges) this.cover(range);
    for (const samples of other.kept) this.kept.push(samples);
    if (other.histogram) this.histogram?.merge(other.histogram.words);
  }

  private cover(added: HistoryRange): void {
    const joined: HistoryRange[] = [];
    for (const range of [...this.ranges, added].sort((a, b) => a.first - b.first)) {
      const last = joined.at(-1);
      const end = last ? last.first + last.count : -1;
      if (range.first < end) throw new Error(`history ${range.first} would be counted twice`);
      if (last && range.first === end)
        joined[joined.length - 1] = { first: last.first, count: last.count + range.count };
      else joined.push(range);
    }
    this.ranges = joined;
  }
}
