// The screen on a device: passes of rounds, until every history of a batch is proven.

import { AnalysisError } from '../../../base/errors.js';
import { Convoy } from '../../../device/convoy.js';
import type { Gpu } from '../../../device/gpu.js';
import type { StageClock } from '../../../device/stage-clock.js';
import type { HistoryRange } from '../../common/batch.js';
import { type DeviceEngine, unfinishedOn, type Workspace } from '../../common/device-engine.js';
import { Ladder } from '../ladder.js';
import { WINDOW_STEPS } from '../layout.js';
import type { ScreenPlan } from '../plan.js';
import { Stream } from '../stream.js';
import { type ScreenKernels, screenKernels } from './kernels.js';
import { type Budget, bytesPerHistory, type PassWork, type Report, Rounds } from './rounds.js';

/** As in shaders/histories/screen/round.wgsl. */
const CUT_SHORT = 4;
/** A batch takes four or five submissions in turn, which so many batches share. Software gains more from large batches. */
const DEPTH = { hardware: 6, software: 2 };

export class ScreenEngine implements DeviceEngine {
  readonly bytesPerHistory: number;
  readonly depth: number;
  readonly fewest = 1;
  private readonly convoy: Convoy;
  private readonly ladder: Ladder;
  private readonly stream: Stream;
  private budget: Budget;

  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: ScreenPlan,
    private readonly kernels: ScreenKernels,
    private readonly pipelines: readonly GPUComputePipeline[],
  ) {
    this.depth = gpu.software ? DEPTH.software : DEPTH.hardware;
    this.convoy = new Convoy(gpu);
    this.bytesPerHistory = Math.max(...Object.values(bytesPerHistory(plan, kernels)));
    this.ladder = new Ladder(plan);
    this.stream = new Stream(plan.layout, plan.seed);
    this.budget = { windows: 4 * kernels.segmentCandidates, candidates: kernels.segmentCandidates };
  }

  static async open(gpu: Gpu, plan: ScreenPlan): Promise<ScreenEngine> {
    const kernels = screenKernels(plan, gpu.software);
    const pipelines = await Promise.all(kernels.stages.map(({ stage, code }) => gpu.pipeline(stage, code)));
    return new ScreenEngine(gpu, plan, kernels, pipelines);
  }

  workspace(capacity: number): Workspace {
    const { convoy } = this;
    const rounds = new Rounds(this.gpu, convoy, this.plan, this.kernels, this.pipelines, capacity);
    const everySlot = new Uint32Array(capacity).map((_, slot) => slot);
    return {
      capacity,
      extremes: rounds.extremes,
      settle: (range, reads, clock) =>
        convoy.with(async () => {
          await this.prove(rounds, range, everySlot.subarray(0, range.count), clock);
          return reads.length > 0 ? convoy.submit(() => {}, reads) : [];
        }),
      destroy: () => rounds.destroy(),
    };
  }

  private async prove(
    rounds: Rounds,
    range: HistoryRange,
    everySlot: PassWork['slots'],
    clock?: StageClock,
  ): Promise<void> {
    // This costs little beside a software adapter's own work, and gives the CPU backend's values to the last bit.
    if (this.gpu.software) rounds.setPermanentIntensities(this.stream.permanentIntensities(range.first, range.count));
    let [slots, pass] = [everySlot, this.ladder.first()];
    for (let passIndex = 0; slots.length > 0; passIndex++) {
      const { flags, anyFlags, unsettled } = await this.runPass(rounds, { range, slots, pass, passIndex }, clock);
      if (passIndex === 0) for (let row = 0; row < flags.length; row++) this.ladder.learn(pass, flags[row]);
      slots = unsettled;
      // An unsettled history must have a reason, and a pass that keeps every step has none.
      if (slots.length > 0 && (anyFlags === 0 || pass.openingWindows === this.plan.windows))
        throw new AnalysisError(unfinishedOn(this.gpu));
      pass = this.ladder.after(pass, anyFlags);
    }
  }

  private async runPass(rounds: Rounds, work: Omit<PassWork, 'budget'>, clock?: StageClock): Promise<Report> {
    const { budget } = this;
    // Every round takes at least one window.
    for (let round = 0; round <= this.plan.windows; round++) {
      const report = await rounds.runRound({ ...work, budget }, round === 0, clock);
      if (report.anyFlags & CUT_SHORT) {
        if (budget.windows === 1) break;
        const candidates = Math.max(WINDOW_STEPS, budget.candidates >> 1);
        if (this.budget === budget) this.budget = { windows: Math.ceil(budget.windows / 4), candidates };
        return this.runPass(rounds, work, clock);
      }
      if (!report.isReduced) break;
      if (report.isGathered) return report;
    }
    throw new AnalysisError(unfinishedOn(this.gpu));
  }
}
