// The screen's settings, from narrow to wide, each with the proof that makes it exact: the most that any step it
// drops can do to each target. An extreme found above that bound is the lifetime's.
import type { LoadModel } from '../../model/model.js';
import { type StreamLayout, WINDOW_STEPS } from './layout.js';
import { loadedChance, type Reach, reachOf } from './reach.js';

export interface Rung {
  /** A step is kept when its rarity is at most this. */
  readonly rarity: number;
  /** The expected share of steps that are kept. */
  readonly share: number;
  /** The bound on each target's severity from variable loads, then each variable load's lowest and highest intensity. */
  readonly limits: Float32Array<ArrayBuffer>;
}

export interface Screen {
  /** Each is half a bit wider than the one before. There are none where no screen would pay. */
  readonly rungs: readonly Rung[];
  readonly firstRung: number;
  /**
   * 1 for a target whose severity has a ceiling that many steps reach, such as zero when every load relieves it.
   * No bound lies below that, so it is settled by finding the ceiling in the history's unscreened opening.
   */
  readonly capped: Uint8Array;
}

/** Keeping more of the steps than this is little cheaper than keeping all. */
const WIDEST_SHARE = 0.1;
/** Rarities times the number of windows. The first setting suits a few hundred targets, and is then adapted. */
const NARROWEST = 6;
const FIRST = 24;
/** Of the terms' sizes: well above what f32 rounding can do to a sum of 64 products. */
const MARGIN = 2e-5;

/** The chance that the loads' rarities together use at least each number of units. */
function sharesKept(layout: StreamLayout, chances: number[], unit: number, units: number): Float64Array {
  let kept = new Float64Array(units + 1).fill(1, 0, 1);
  layout.variable.forEach((load, i) => {
    if (!load.scored) return;
    const atLeast = (k: number) => (k <= 0 ? 1 : Math.min(chances[i], 2 ** (-(k - 0.5) * unit) / load.blockCells));
    const before = kept;
    kept = before.map((_, total) => {
      let chance = atLeast(total);
      for (let k = 0; k < total; k++) chance += (atLeast(k) - atLeast(k + 1)) * before[total - k];
      return chance;
    });
  });
  return kept;
}

/** The greatest severity for each budget of rarity shared among the loads: a knapsack, by dynamic programming. */
function greatestSeverities(effects: Float32Array, reaches: Reach[][], best: Float64Array): void {
  best.fill(0);
  const gains = new Float64Array(best.length);
  effects.forEach((effect, i) => {
    if (effect === 0) return;
    reaches[i].forEach(({ low, high }, k) => {
      const gain = effect * (effect > 0 ? high : low);
      gains[k] = gain + MARGIN * Math.abs(gain);
    });
    for (let budget = best.length - 1; budget >= 0; budget--) {
      let most = -Infinity;
      for (let k = 0; k <= budget; k++) {
        const severity = best[budget - k] + gains[k];
        if (severity > most) most = severity;
      }
      best[budget] = most;
    }
  });
}

/** `effects` holds a row for each target: the variable loads' effects, signed so that higher is more severe. */
export function planScreen(model: LoadModel, layout: StreamLayout, effects: readonly Float32Array[]): Screen {
  const { variable } = layout;
  const chances = variable.map((load) => loadedChance(model, load));
  const reach = (i: number, rarity: number) => reachOf(layout, variable[i], chances[i], rarity);

  // Rarity is budgeted in bits, as -log2. Finer units give tighter bounds, and cost their square.
  const unitsPerRung = effects.length * variable.length <= 10_000 ? 4 : 2;
  const unit = 0.5 / unitsPerRung;
  const rungsTo = (perWindow: number) => Math.round(2 * Math.log2(model.steps / WINDOW_STEPS / perWindow));
  const shares = sharesKept(layout, chances, unit, Math.max(0, rungsTo(NARROWEST)) * unitsPerRung);
  const budgets: number[] = [];
  for (let units = shares.length - 1; units > 0 && shares[units] <= WIDEST_SHARE; units -= unitsPerRung) {
    budgets.push(units);
  }
  const firstRung = rungsTo(NARROWEST) - rungsTo(FIRST);
  if (budgets.length <= firstRung) budgets.length = 0;

  // A load that uses k whole units is less rare than k + 1 of them, and a dropped step uses fewer than the budget.
  const reaches = variable.map((_, i) =>
    Array.from({ length: budgets[0] ?? 0 }, (_, k) => reach(i, 2 ** (-(k + 1) * unit))),
  );
  const rungs = budgets.map((units) => {
    const limits = new Float32Array(effects.length + 2 * variable.length);
    limits.set(
      reaches.flatMap((byUnits) => [byUnits[units - 1].low, byUnits[units - 1].high]),
      effects.length,
    );
    return { rarity: 2 ** (-units * unit), share: shares[units], limits };
  });
  const best = new Float64Array(budgets[0] ?? 0);
  effects.forEach((row, target) => {
    greatestSeverities(row, reaches, best);
    rungs.forEach(({ limits }, rung) => {
      limits[target] = best[budgets[rung] - 1];
    });
  });

  const [usual, utmost] = [2 ** -8, 0].map((rarity) => variable.map((_, i) => reach(i, rarity)));
  const isCapped = (row: Float32Array) =>
    row.every((effect, i) => {
      const end = effect > 0 ? 'high' : 'low';
      return effect === 0 || usual[i][end] === utmost[i][end];
    });
  return { rungs, firstRung, capped: Uint8Array.from(effects, (row) => Number(isCapped(row))) };
}
