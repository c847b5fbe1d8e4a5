import type { ScreenPlan } from './plan.js';
import type { Rung } from './rungs.js';

/** Why a pass left a history unsettled. The kernels return these bits. */
export const Unsettled = { BELOW_BOUND: 1, BELOW_CEILING: 2 } as const;

/** One attempt at a history: it keeps every step of the opening windows, and after them the rung's rare steps. */
export interface Pass extends Rung {
  readonly rung: number;
  readonly openingWindows: number;
}

/** A redo keeps about four times the steps. */
const REDO_RUNGS = 4;
const REDO_OPENING = 4;
/** A redo costs about three first passes, so it pays to fail now and then. */
const REDO_SHARE = { low: 0.015, high: 0.08 };
const LESSON_HISTORIES = 200;

/** Chooses each history's passes, and learns where to start. Its choices change the speed and never a result. */
export class Ladder {
  private rung: number;
  private openingWindows: number;
  private seen = { histories: 0, belowBound: 0, belowCeiling: 0 };

  constructor(private readonly plan: ScreenPlan) {
    this.rung = plan.screen.firstRung;
    this.openingWindows = plan.screen.capped.includes(1) ? 2 : 0;
  }

  first(): Pass {
    return this.pass(this.rung, this.openingWindows);
  }

  after({ rung, openingWindows }: Pass, unsettled: number): Pass {
    return this.pass(
      unsettled & Unsettled.BELOW_BOUND ? rung + REDO_RUNGS : rung,
      unsettled & Unsettled.BELOW_CEILING ? openingWindows * REDO_OPENING : openingWindows,
    );
  }

  /** Takes note of how one history's first pass ended. */
  learn(pass: Pass, unsettled: number): void {
    if (pass.rung !== this.rung || pass.openingWindows !== this.openingWindows) return;
    const { seen } = this;
    seen.histories++;
    if (unsettled & Unsettled.BELOW_BOUND) seen.belowBound++;
    if (unsettled & Unsettled.BELOW_CEILING) seen.belowCeiling++;

    const tooMany = REDO_SHARE.high * LESSON_HISTORIES;
    if (seen.belowCeiling > tooMany) this.openingWindows *= 2;
    else if (seen.belowBound > tooMany) this.rung += seen.belowBound > seen.histories / 2 ? REDO_RUNGS - 1 : 1;
    else if (seen.histories < LESSON_HISTORIES) return;
    else if (seen.belowBound < REDO_SHARE.low * LESSON_HISTORIES) this.rung = Math.max(0, this.rung - 1);
    this.seen = { histories: 0, belowBound: 0, belowCeiling: 0 };
  }

  private pass(rung: number, openingWindows: number): Pass {
    const { screen, windows, targets, layout } = this.plan;
    if (rung < screen.rungs.length && openingWindows < windows) return { ...screen.rungs[rung], rung, openingWindows };
    // The last resort keeps every step, so nothing is left to bound.
    const limits = new Float32Array(targets + 2 * layout.variable.length).fill(-3e38);
    return { rarity: 1, share: 1, limits, rung, openingWindows: windows };
  }
}
