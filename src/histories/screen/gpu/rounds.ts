// The device memory in which one batch is worked, and the encoding of its rounds. shaders/histories/screen/round.wgsl has the structs.

import { dispatch, type Gpu, Usage } from '../../../device/gpu.js';
import type { StageClock } from '../../../device/stage-clock.js';
import { seedWords } from '../../../random/threefry.js';
import type { HistoryRange } from '../../batch.js';
import type { Pass } from '../ladder.js';
import { packLoads, WINDOW_STEPS } from '../layout.js';
import type { ScreenPlan } from '../plan.js';
import { LOADS_BINDING, type ScreenKernels, STAGES, type Stage } from './kernels.js';

/** How much one thread of `gather` may take on in a round. */
export interface Budget {
  readonly windows: number;
  readonly candidates: number;
}

/** One pass over some of a batch's histories. */
export interface PassWork {
  readonly range: HistoryRange;
  /** The histories' places in the range. */
  readonly slots: Uint32Array<ArrayBuffer>;
  readonly pass: Pass;
  readonly passIndex: number;
  readonly budget: Budget;
}

export interface Status {
  readonly gathered: boolean;
  readonly reduced: boolean;
  readonly settled: boolean;
  readonly flags: number;
}

/** Room for each history of a full batch. Fewer histories share out the same room. */
const HISTORY_CANDIDATES = 2048;
/** Keeps a thread of `reduce` to half of llvmpipe's loop allowance. */
const MOST_ROUND_CANDIDATES = 32_768;
const STATUS_WORDS = 4;

const sheets = (plan: ScreenPlan) => Math.ceil(plan.windows / 128);
const markWords = (plan: ScreenPlan) => 4 * sheets(plan);

/** Bytes for each history, in the buffers that grow with the batch. */
export function bytesPerHistory(plan: ScreenPlan, kernels: ScreenKernels) {
  const { variable, columns } = plan.layout;
  return {
    marks: 4 * markWords(plan),
    candidates: 4 * HISTORY_CANDIDATES * (1 + variable.length),
    leaders: 16 * kernels.tiles * kernels.tileTargets,
    extremes: 4 * plan.targets * (2 + (plan.contributions ? columns : 0)),
  };
}

export class Rounds {
  private readonly buffers;
  private readonly bindings: Record<Stage, GPUBindGroup>;
  private readonly segments: number;

  constructor(
    private readonly gpu: Gpu,
    private readonly plan: ScreenPlan,
    private readonly kernels: ScreenKernels,
    readonly capacity: number,
  ) {
    const { layout } = plan;
    const bytes = bytesPerHistory(plan, kernels);
    this.segments = (capacity * HISTORY_CANDIDATES) / kernels.segmentCandidates;
    // In the order of their bindings.
    this.buffers = {
      round: gpu.buffer(64, Usage.UNIFORM),
      tables: gpu.buffer(layout.tables),
      slots: gpu.buffer(4 * capacity),
      marks: gpu.buffer(capacity * bytes.marks),
      segments: gpu.buffer(8 * this.segments),
      candidates: gpu.buffer(capacity * bytes.candidates),
      statuses: gpu.buffer(4 * STATUS_WORDS * capacity),
      effects: gpu.buffer(plan.effects),
      leaders: gpu.buffer(capacity * bytes.leaders),
      openUntil: gpu.buffer(4 * capacity * kernels.tiles),
      knowns: gpu.buffer(this.limitBytes + 4 * (1 + capacity * layout.permanent.length)),
      extremes: gpu.buffer(capacity * bytes.extremes),
      loads: gpu.buffer(packLoads(layout.variable), Usage.UNIFORM),
    };
    const all = Object.values(this.buffers);
    const loads = kernels.loadsInlined ? [] : [LOADS_BINDING];
    const bind = (stage: Stage, used: number[]) =>
      gpu.bind(kernels.pipelines[stage], Object.fromEntries(used.map((binding) => [binding, all[binding]])));
    this.bindings = {
      screen: bind('screen', [0, 1, 2, 3, ...loads]),
      gather: bind('gather', [0, 1, 2, 3, 4, 5, 6, ...loads]),
      reduce: bind('reduce', [0, 2, 4, 5, 6, 7, 8, 9]),
      settle: bind('settle', [0, 2, 5, 6, 7, 8, 9, 10, 11]),
    };
  }

  /** It starts with the batch's values. */
  get extremes(): GPUBuffer {
    return this.buffers.extremes;
  }

  setPermanentIntensities(intensities: Float32Array<ArrayBuffer>): void {
    this.gpu.device.queue.writeBuffer(this.buffers.knowns, this.limitBytes, intensities);
  }

  /** Runs one round, and reports on each history of the pass. */
  async runRound(work: PassWork, fresh: boolean, clock?: StageClock): Promise<Status[]> {
    const { buffers, kernels, plan } = this;
    const rows = work.slots.length;
    const chunks = this.chunksFor(work);
    const { queue } = this.gpu.device;
    queue.writeBuffer(buffers.round, 0, this.encodeRound(work, chunks, fresh));
    if (fresh) {
      queue.writeBuffer(buffers.slots, 0, work.slots);
      queue.writeBuffer(buffers.knowns, 0, work.pass.limits);
    }

    const threads = {
      screen: fresh ? markWords(plan) : 0,
      gather: chunks,
      reduce: kernels.tiles,
      settle: plan.targets,
    };
    const stages = STAGES.filter((stage) => threads[stage] > 0);
    const record = (stage: Stage, encoder: GPUCommandEncoder, writes?: GPUComputePassTimestampWrites) => {
      if (stage === 'screen' && work.passIndex === 0) encoder.clearBuffer(buffers.openUntil);
      if (stage === 'gather') encoder.clearBuffer(buffers.statuses);
      dispatch(encoder, kernels.pipelines[stage], this.bindings[stage], rows * threads[stage], writes);
    };
    if (clock) for (const stage of stages) await clock.time(stage, (encoder, writes) => record(stage, encoder, writes));
    const [bytes] = await this.gpu.submit(
      (encoder) => {
        if (!clock) for (const stage of stages) record(stage, encoder);
      },
      [[buffers.statuses, 4 * STATUS_WORDS * rows]],
    );
    const words = new Uint32Array(bytes);
    return Array.from({ length: rows }, (_, row) => ({
      gathered: words[STATUS_WORDS * row] === chunks,
      reduced: words[STATUS_WORDS * row + 1] === kernels.tiles,
      settled: words[STATUS_WORDS * row + 2] === plan.targets,
      flags: words[STATUS_WORDS * row + 3],
    }));
  }

  destroy(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }

  private get limitBytes(): number {
    return 4 * (this.plan.targets + 2 * this.plan.layout.variable.length);
  }

  /** Enough chunks for one round to do, as far as there is room. */
  private chunksFor({ slots, pass, budget }: PassWork): number {
    const expected = pass.share * this.plan.layout.steps + pass.openingWindows * WINDOW_STEPS;
    const most = Math.min(this.segments / slots.length, MOST_ROUND_CANDIDATES / this.kernels.segmentCandidates);
    let chunks = 8;
    while (2 * chunks <= Math.min(most, sheets(this.plan)) && chunks * budget.candidates < 2 * expected) chunks *= 2;
    return chunks;
  }

  private encodeRound({ range, slots, pass, passIndex, budget }: PassWork, chunks: number, fresh: boolean) {
    const rarityBits = new Uint32Array(Float32Array.of(pass.rarity).buffer)[0];
    return Uint32Array.of(
      ...seedWords(this.plan.seed),
      ...[range.first, this.capacity, slots.length, chunks, pass.openingWindows, rarityBits, passIndex, Number(fresh)],
      ...[budget.windows, budget.candidates, 2],
    );
  }
}
