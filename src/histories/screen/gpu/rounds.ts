// The device memory in which one batch is worked, and the encoding of its rounds. round.wgsl has the structs.
import type { Convoy } from '../../../device/convoy.js';
import { dispatch, type Gpu, Usage } from '../../../device/gpu.js';
import type { StageClock } from '../../../device/stage-clock.js';
import { seedWords } from '../../../random/threefry.js';
import type { HistoryRange } from '../../common/batch.js';
import type { Pass } from '../ladder.js';
import { packLoads, WINDOW_STEPS } from '../layout.js';
import type { ScreenPlan } from '../plan.js';
import { Binding, type ScreenKernels, type Stage } from './kernels.js';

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

/** What a round says of its pass. */
export interface Report {
  /** Whether every kept step has been seen, and whether every thread of `reduce` finished. */
  readonly isGathered: boolean;
  readonly isReduced: boolean;
  /** Those of each history, and of all together. */
  readonly flags: Uint8Array;
  readonly anyFlags: number;
  readonly unsettled: Uint32Array<ArrayBuffer>;
}

/** Room for each history of a full batch. Fewer histories share out the same room. */
const HISTORY_CANDIDATES = 2048;
/** Keeps a thread of `reduce` to half of llvmpipe's loop allowance. */
const MOST_ROUND_CANDIDATES = 32_768;
/** Threads of `measure` for each chunk. A chunk has about twenty candidates. */
const MEASURERS = 8;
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
  private readonly buffers: Record<keyof typeof Binding, GPUBuffer>;
  private readonly stages: readonly { stage: Stage; pipeline: GPUComputePipeline; bindings: GPUBindGroup }[];
  private readonly segments: number;

  constructor(
    private readonly gpu: Gpu,
    private readonly convoy: Convoy,
    private readonly plan: ScreenPlan,
    private readonly kernels: ScreenKernels,
    pipelines: readonly GPUComputePipeline[],
    readonly capacity: number,
  ) {
    const { layout } = plan;
    const bytes = bytesPerHistory(plan, kernels);
    this.segments = (capacity * HISTORY_CANDIDATES) / kernels.segmentCandidates;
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
      queue: gpu.buffer(gpu.software ? 16 : 4 * (1 + capacity * HISTORY_CANDIDATES)),
    };
    this.stages = kernels.stages.map(({ stage, buffers }, i) => {
      const used = Object.fromEntries(buffers.map((name) => [Binding[name], this.buffers[name]]));
      return { stage, pipeline: pipelines[i], bindings: gpu.bind(pipelines[i], used) };
    });
  }

  /** It starts with the batch's values. */
  get extremes(): GPUBuffer {
    return this.buffers.extremes;
  }

  setPermanentIntensities(intensities: Float32Array<ArrayBuffer>): void {
    this.gpu.device.queue.writeBuffer(this.buffers.knowns, this.limitBytes, intensities);
  }

  /** Runs one round of a pass. */
  async runRound(work: PassWork, fresh: boolean, clock?: StageClock): Promise<Report> {
    const { buffers, kernels, plan } = this;
    const rows = work.slots.length;
    const chunks = this.chunksFor(work);
    const { queue } = this.gpu.device;
    queue.writeBuffer(buffers.round, 0, this.encodeRound(work, chunks, fresh));
    if (fresh) {
      queue.writeBuffer(buffers.slots, 0, work.slots);
      queue.writeBuffer(buffers.knowns, 0, work.pass.limits);
    }

    const isFirst = fresh && work.passIndex === 0;
    const threads = {
      permanent: isFirst ? 1 : 0,
      screen: fresh ? markWords(plan) : 0,
      gather: chunks,
      measure: chunks * MEASURERS,
      reduce: kernels.tiles,
      settle: plan.targets,
    };
    const steps = this.stages
      .filter(({ stage }) => threads[stage] > 0)
      .map(({ stage, pipeline, bindings }) => ({
        stage,
        record(encoder: GPUCommandEncoder, writes?: GPUComputePassTimestampWrites) {
          if (stage === 'screen' && isFirst) encoder.clearBuffer(buffers.openUntil);
          if (stage === 'gather') encoder.clearBuffer(buffers.statuses);
          if (stage === 'gather') encoder.clearBuffer(buffers.queue, 0, 4);
          dispatch(encoder, pipeline, bindings, rows * threads[stage], writes);
        },
      }));
    if (clock) for (const { stage, record } of steps) await clock.time(stage, record);
    const [bytes] = await this.convoy.submit(
      (encoder) => {
        if (!clock) for (const { record } of steps) record(encoder);
      },
      [[buffers.statuses, 4 * STATUS_WORDS * rows]],
    );
    return this.reportOf(new Uint32Array(bytes), work.slots, chunks);
  }

  destroy(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }

  private reportOf(statuses: Uint32Array, slots: Uint32Array, chunks: number): Report {
    const [{ tiles }, { targets }] = [this.kernels, this.plan];
    const flags = new Uint8Array(slots.length);
    const unsettled: number[] = [];
    let isGathered = true;
    let isReduced = true;
    let anyFlags = 0;
    for (let row = 0, at = 0; row < slots.length; row++, at += STATUS_WORDS) {
      if (statuses[at] !== chunks) isGathered = false;
      if (statuses[at + 1] !== tiles) isReduced = false;
      if (statuses[at + 2] !== targets) unsettled.push(slots[row]);
      flags[row] = statuses[at + 3];
      anyFlags |= statuses[at + 3];
    }
    return { isGathered, isReduced, flags, anyFlags, unsettled: Uint32Array.from(unsettled) };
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
