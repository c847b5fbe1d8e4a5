import type { Gpu } from '../../device/gpu.js';
import type { Engine } from '../../device/platform.js';
import { StageClock } from '../../device/stage-clock.js';
import { AnalysisError } from '../../errors.js';
import type { Backend, Counter } from '../backend.js';
import type { Batch, HistoryRange } from '../batch.js';
import type { Bins } from '../histogram.js';
import type { Plan } from '../plan.js';
import { Ladder } from '../stream1/ladder.js';
import { WINDOW_STEPS } from '../stream1/layout.js';
import { Stream } from '../stream1/stream.js';
import { DeviceHistogram } from './device-histogram.js';
import { compileHistoryKernels, type HistoryKernels } from './history-kernels.js';
import { type Budget, bytesPerHistory, type PassWork, type Status, Workspace } from './workspace.js';

/** As in shaders/histories/round.wgsl. */
const CUT_SHORT = 4;
/** The largest buffer: on hardware, WebGPU's default limit. */
const BUFFER_BYTES = { hardware: 128 * 2 ** 20, software: 24 * 2 ** 20 };

/** The WGSL kernels. It owns its device. */
export class GpuBackend implements Backend {
  readonly engine: Engine;
  /** One batch computes while the other is read back. */
  readonly depth = 2;
  readonly capacity: number;
  private readonly idle: Workspace[] = [];
  private readonly ladder: Ladder;
  private readonly stream: Stream;
  private budget: Budget;
  private clock?: StageClock;

  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: Plan,
    private readonly kernels: HistoryKernels,
  ) {
    const largest = Math.max(...Object.values(bytesPerHistory(plan, kernels)));
    this.engine = gpu.engine;
    this.capacity = Math.max(1, Math.floor(BUFFER_BYTES[gpu.software ? 'software' : 'hardware'] / largest));
    this.ladder = new Ladder(plan);
    this.stream = new Stream(plan.layout, plan.seed);
    this.budget = { windows: 4 * kernels.segmentCandidates, candidates: kernels.segmentCandidates };
  }

  static async open(gpu: Gpu, plan: Plan): Promise<GpuBackend> {
    try {
      return new GpuBackend(gpu, plan, await compileHistoryKernels(gpu, plan));
    } catch (error) {
      gpu.close();
      throw error;
    }
  }

  run(range: HistoryRange): Promise<Batch> {
    return this.settle(range, (workspace) => workspace.readBatch(range));
  }

  async counter(bins: Bins): Promise<Counter> {
    const histogram = await DeviceHistogram.open(this.gpu, bins);
    return {
      count: (range) => this.settle(range, (workspace) => histogram.add(workspace, range)),
      drain: () => histogram.drain(),
    };
  }

  /** Times the stages of every later batch. */
  timeStages(): StageClock {
    this.clock = new StageClock(this.gpu);
    return this.clock;
  }

  close(): void {
    this.gpu.close();
  }

  /** Makes passes until every history is proven, and then hands the workspace to `collect`. */
  private async settle<T>(range: HistoryRange, collect: (workspace: Workspace) => Promise<T>): Promise<T> {
    const workspace = this.workspaceFor(range.count);
    workspace.setPermanentIntensities(this.stream.permanentIntensities(range.first, range.count));

    let slots = Uint32Array.from({ length: range.count }, (_, slot) => slot);
    let pass = this.ladder.first();
    for (let passIndex = 0; slots.length > 0; passIndex++) {
      const statuses = await this.runPass(workspace, { range, slots, pass, passIndex });
      if (passIndex === 0) for (const { flags } of statuses) this.ladder.learn(pass, flags);
      slots = slots.filter((_, row) => !statuses[row].settled);
      const reasons = statuses.reduce((all, { flags }) => all | flags, 0);
      // An unsettled history must have a reason, and a pass that keeps every step has none.
      if (slots.length > 0 && (reasons === 0 || pass.openingWindows === this.plan.windows)) throw this.unfinished();
      pass = this.ladder.after(pass, reasons);
    }

    const result = await collect(workspace);
    this.idle.push(workspace);
    return result;
  }

  /** Memory grows with the batches, so that a short run stays small. */
  private workspaceFor(count: number): Workspace {
    const workspace = this.idle.pop();
    if (workspace && workspace.capacity >= count) return workspace;
    workspace?.destroy();
    return new Workspace(this.gpu, this.plan, this.kernels, Math.min(this.capacity, 4 * count));
  }

  private async runPass(workspace: Workspace, work: Omit<PassWork, 'budget'>): Promise<Status[]> {
    const { budget } = this;
    // Every round takes at least one window.
    for (let round = 0; round <= this.plan.windows; round++) {
      const statuses = await workspace.runRound({ ...work, budget }, round === 0, this.clock);
      if (statuses.some(({ flags }) => flags & CUT_SHORT)) {
        if (budget.windows === 1) break;
        const candidates = Math.max(WINDOW_STEPS, budget.candidates >> 1);
        if (this.budget === budget) this.budget = { windows: Math.ceil(budget.windows / 4), candidates };
        return this.runPass(workspace, work);
      }
      if (!statuses.every(({ reduced }) => reduced)) break;
      if (statuses.every(({ gathered }) => gathered)) return statuses;
    }
    throw this.unfinished();
  }

  private unfinished(): AnalysisError {
    return new AnalysisError(`A kernel did not finish on ${this.engine.adapter}. Retry, or use the CPU backend.`);
  }
}
