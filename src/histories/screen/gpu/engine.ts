// The screen on a device: passes of rounds, until every history of a batch is proven.
import type { Gpu } from '../../../device/gpu.js';
import type { StageClock } from '../../../device/stage-clock.js';
import { AnalysisError } from '../../../errors.js';
import type { HistoryRange } from '../../batch.js';
import { type DeviceEngine, unfinishedOn, type Workspace } from '../../gpu/engine.js';
import { Ladder } from '../ladder.js';
import { WINDOW_STEPS } from '../layout.js';
import type { ScreenPlan } from '../plan.js';
import { Stream } from '../stream.js';
import { compileScreenKernels, type ScreenKernels } from './kernels.js';
import { type Budget, bytesPerHistory, type PassWork, Rounds, type Status } from './rounds.js';

/** As in shaders/histories/screen/round.wgsl. */
const CUT_SHORT = 4;

export class ScreenEngine implements DeviceEngine {
  readonly bytesPerHistory: number;
  readonly fewest = 1;
  private readonly ladder: Ladder;
  private readonly stream: Stream;
  private budget: Budget;

  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: ScreenPlan,
    private readonly kernels: ScreenKernels,
  ) {
    this.bytesPerHistory = Math.max(...Object.values(bytesPerHistory(plan, kernels)));
    this.ladder = new Ladder(plan);
    this.stream = new Stream(plan.layout, plan.seed);
    this.budget = { windows: 4 * kernels.segmentCandidates, candidates: kernels.segmentCandidates };
  }

  static async open(gpu: Gpu, plan: ScreenPlan): Promise<ScreenEngine> {
    return new ScreenEngine(gpu, plan, await compileScreenKernels(gpu, plan));
  }

  workspace(capacity: number): Workspace {
    const rounds = new Rounds(this.gpu, this.plan, this.kernels, capacity);
    return {
      capacity,
      extremes: rounds.extremes,
      settle: async (range, reads, clock) => {
        await this.prove(rounds, range, clock);
        return reads.length > 0 ? this.gpu.submit(() => {}, reads) : [];
      },
      destroy: () => rounds.destroy(),
    };
  }

  private async prove(rounds: Rounds, range: HistoryRange, clock?: StageClock): Promise<void> {
    rounds.setPermanentIntensities(this.stream.permanentIntensities(range.first, range.count));
    let slots = Uint32Array.from({ length: range.count }, (_, slot) => slot);
    let pass = this.ladder.first();
    for (let passIndex = 0; slots.length > 0; passIndex++) {
      const statuses = await this.runPass(rounds, { range, slots, pass, passIndex }, clock);
      if (passIndex === 0) for (const { flags } of statuses) this.ladder.learn(pass, flags);
      slots = slots.filter((_, row) => !statuses[row].settled);
      const reasons = statuses.reduce((all, { flags }) => all | flags, 0);
      // An unsettled history must have a reason, and a pass that keeps every step has none.
      if (slots.length > 0 && (reasons === 0 || pass.openingWindows === this.plan.windows))
        throw new AnalysisError(unfinishedOn(this.gpu));
      pass = this.ladder.after(pass, reasons);
    }
  }

  private async runPass(rounds: Rounds, work: Omit<PassWork, 'budget'>, clock?: StageClock): Promise<Status[]> {
    const { budget } = this;
    // Every round takes at least one window.
    for (let round = 0; round <= this.plan.windows; round++) {
      const statuses = await rounds.runRound({ ...work, budget }, round === 0, clock);
      if (statuses.some(({ flags }) => flags & CUT_SHORT)) {
        if (budget.windows === 1) break;
        const candidates = Math.max(WINDOW_STEPS, budget.candidates >> 1);
        if (this.budget === budget) this.budget = { windows: Math.ceil(budget.windows / 4), candidates };
        return this.runPass(rounds, work, clock);
      }
      if (!statuses.every(({ reduced }) => reduced)) break;
      if (statuses.every(({ gathered }) => gathered)) return statuses;
    }
    throw new AnalysisError(unfinishedOn(this.gpu));
  }
}
