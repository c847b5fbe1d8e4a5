// Stopping a run once its fractiles are precise enough.
import { historiesToBound } from './ranks.js';
import type { Precision, Simulation } from './simulation.js';

export interface PrecisionGoal {
  /** How far an interval may reach from its fractile, as a share of the target's scale. */
  readonly tolerance: number;
  readonly fractiles: readonly number[];
}

/** Where a run stops that is given no limit of its own. */
export const MOST_HISTORIES_FOR_PRECISION = 10_000_000;

/**
 * A rule that stops on a narrow interval favours those that are narrow by luck. With this many samples beyond a
 * fractile, and few looks, a width varies too little for that to matter much.
 */
const SAMPLES_BEYOND = 200;
const LOOKS_PER_DECADE = [1, 1.5, 2, 3, 5, 7];

/** The run sizes at which precision is judged, up to `limit`. They do not depend on the machine or its speed. */
export function looksFor({ fractiles }: PrecisionGoal, limit: number): number[] {
  const fewest = SAMPLES_BEYOND / Math.min(...fractiles.flatMap((p) => [p, 1 - p]));
  const looks: number[] = [];
  for (let decade = 1000; decade < limit; decade *= 10) looks.push(...LOOKS_PER_DECADE.map((step) => step * decade));
  return [...looks.filter((histories) => histories >= Math.round(fewest) && histories < limit), limit];
}

export function precisionOf(simulation: Simulation, { tolerance, fractiles }: PrecisionGoal): Precision {
  simulation.anticipate?.(fractiles, 0);
  let reached = 0;
  for (const [target, { scale }] of simulation.model.targets.entries()) {
    for (const p of scale > 0 ? fractiles : []) {
      const { value, ci } = simulation.fractile(target, p);
      reached = Math.max(reached, (value - ci[0]) / scale, (ci[1] - value) / scale);
    }
  }
  // An interval cut off at the outermost sample only looks narrow.
  const bounded = fractiles.every((p) => simulation.histories >= historiesToBound(p));
  return { tolerance, reached, met: bounded && reached <= tolerance };
}
