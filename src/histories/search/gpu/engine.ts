// The search on a device. A fixed crew of threads takes a batch's slots one after another, over as many dispatches as
// that needs, so a thread with an easy history never waits for one with a hard.

import { AnalysisError } from '../../../base/errors.js';
import { dispatch, type Gpu, type Reads, Usage } from '../../../device/gpu.js';
import type { StageClock } from '../../../device/stage-clock.js';
import { seedWords } from '../../../random/threefry.js';
import type { HistoryRange } from '../../common/batch.js';
import { type DeviceEngine, unfinishedOn, type Workspace } from '../../common/device-engine.js';
import type { SearchPlan } from '../plan.js';
import { Binding, type SearchKernels, type Stage, searchKernels } from './kernels.js';

type Buffers = Record<keyof typeof Binding, GPUBuffer>;
type Pipelines = Record<Exclude<Stage, 'replay'>, GPUComputePipeline> & { replay?: GPUComputePipeline };

const BUFFERS_USED: Record<Stage, readonly (keyof Buffers)[]> = {
  search: ['job', 'tables', 'bounds', 'effects', 'loads', 'progress', 'leaders', 'paths'],
  settle: ['job', 'tables', 'leaders', 'extremes', 'fixedEffects'],
  replay: ['job', 'tables', 'bounds', 'effects', 'loads', 'extremes', 'fixedEffects'],
};

/** `Progress` and `Bookmark` in shaders/histories/search.wgsl. */
const Progress = { FINISHED: 1, ROUNDS: 2, CUT_SHORT: 3, BYTES: 16 } as const;
const BOOKMARK_BYTES = 24;

/** Within llvmpipe's allowance of loop iterations. */
const DISPATCH_LOOPS = 60_000;
/** Fewer rounds than this may not finish even one node. */
const FEWEST_ROUNDS = 2;
const HARDWARE_THREADS = 32_768;
const PATHS_BYTES = 120 * 2 ** 20;
/** With fewer slots for each thread, the last to finish keeps the rest waiting for much of the batch. */
const THREAD_SLOTS = { software: 16, hardware: 2 };
/** Far below the 2 s after which Windows resets a GPU. */
const SUBMISSION_SECONDS = 0.4;

export class SearchEngine implements DeviceEngine {
  readonly bytesPerHistory: number;
  /** One batch computes while the other is read back. */
  readonly depth = 2;
  readonly fewest: number;
  private readonly tables: Pick<Buffers, keyof SearchKernels['tables']>;
  private rounds: number;
  /** Both are measured as batches go. */
  private slotRounds = 0;
  private mostDispatches = 1;

  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: SearchPlan,
    private readonly kernels: SearchKernels,
    private readonly pipelines: Pipelines,
    private readonly threads: number,
  ) {
    const { tiles, tileRows, roundLoops } = kernels;
    this.bytesPerHistory = Math.max(8 * tiles * tileRows, extremesBytes(plan));
    this.fewest = Math.ceil((threads * THREAD_SLOTS[gpu.software ? 'software' : 'hardware']) / tiles);
    this.rounds = Math.floor(DISPATCH_LOOPS / roundLoops);
    const buffers = Object.entries(kernels.tables).map(([name, { words, isUniform }]) => [
      name,
      gpu.buffer(words, isUniform ? Usage.UNIFORM : Usage.STORAGE),
    ]);
    this.tables = Object.fromEntries(buffers);
  }

  static async open(gpu: Gpu, plan: SearchPlan, cores: number): Promise<SearchEngine> {
    const { software } = gpu;
    const kernels = searchKernels(plan, { software, uniformBytes: gpu.device.limits.maxUniformBufferBindingSize });
    const { code, workgroupSize, pathBytes } = kernels;
    const [search, settle, replay] = await Promise.all([
      gpu.pipeline('search', code.search),
      gpu.pipeline('settle', code.settle),
      plan.contributions ? gpu.pipeline('replay', code.replay) : undefined,
    ]);
    const workgroups = software
      ? cores
      : Math.floor(Math.min(HARDWARE_THREADS, PATHS_BYTES / pathBytes) / workgroupSize);
    return new SearchEngine(gpu, plan, kernels, { search, settle, replay }, workgroups * workgroupSize);
  }

  workspace(capacity: number): Workspace {
    const { gpu, kernels } = this;
    const own = {
      job: gpu.buffer(32, Usage.UNIFORM),
      progress: gpu.buffer(Progress.BYTES + BOOKMARK_BYTES * this.crewFor(capacity)),
      leaders: gpu.buffer(8 * capacity * kernels.tiles * kernels.tileRows),
      extremes: gpu.buffer(capacity * extremesBytes(this.plan)),
      paths: gpu.buffer(kernels.pathBytes * this.crewFor(capacity)),
    };
    return {
      capacity,
      extremes: own.extremes,
      settle: (range, reads, clock) => this.settle({ ...this.tables, ...own }, capacity, range, reads, clock),
      destroy() {
        for (const buffer of Object.values(own)) buffer.destroy();
      },
    };
  }

  /** How many threads work on so many histories. */
  private crewFor(histories: number): number {
    const { tiles, workgroupSize } = this.kernels;
    return Math.min(this.threads, workgroupSize * Math.ceil((histories * tiles) / workgroupSize));
  }

  private async settle(
    buffers: Buffers,
    capacity: number,
    range: HistoryRange,
    reads: Reads,
    clock?: StageClock,
  ): Promise<ArrayBuffer[]> {
    const { gpu, kernels, rounds } = this;
    const [slots, crew] = [range.count * kernels.tiles, this.crewFor(range.count)];
    const job = [...seedWords(this.plan.seed), range.first, range.count, capacity, rounds, crew, 0];
    gpu.device.queue.writeBuffer(buffers.job, 0, Uint32Array.from(job));

    for (let done = { slots: 0, rounds: 0 }; ; ) {
      // The slowest thread may start its last slot just as the others finish.
      const expected = Math.ceil((this.slotRounds * (2 + (1.03 * (slots - done.slots)) / crew)) / rounds) + 1;
      const dispatches = Math.min(expected, this.mostDispatches);
      const search = (encoder: GPUCommandEncoder, timestampWrites?: GPUComputePassTimestampWrites) => {
        if (done.rounds === 0) {
          encoder.clearBuffer(buffers.progress);
          encoder.clearBuffer(buffers.leaders, 0, 8 * slots * kernels.tileRows);
        }
        const pass = encoder.beginComputePass(timestampWrites ? { timestampWrites } : {});
        pass.setPipeline(this.pipelines.search);
        pass.setBindGroup(0, this.bind('search', this.pipelines.search, buffers));
        for (let i = 0; i < dispatches; i++) pass.dispatchWorkgroups(crew / kernels.workgroupSize);
        pass.end();
      };
      // Where this should finish the batch, its results come back in the same wait.
      const isLast = dispatches === expected || done.slots === slots;
      const stages = Object.entries({ search, ...(isLast && this.closingStages(buffers, range)) });

      const started = performance.now();
      if (clock) for (const [stage, record] of stages) await clock.time(stage, record);
      const [report, ...results] = await gpu.submit(
        (encoder) => {
          if (!clock) for (const [, record] of stages) record(encoder);
        },
        [[buffers.progress, Progress.BYTES], ...(isLast ? reads : [])],
      );
      const progress = new Uint32Array(report);
      if (progress[Progress.CUT_SHORT] && rounds > FEWEST_ROUNDS) {
        this.rounds = Math.max(FEWEST_ROUNDS, rounds >> 1);
        return this.settle(buffers, capacity, range, reads, clock);
      }
      const isStuck = progress[Progress.ROUNDS] === done.rounds && done.slots < slots;
      if (progress[Progress.CUT_SHORT] || isStuck) throw new AnalysisError(unfinishedOn(gpu));

      const busyDispatches = (progress[Progress.ROUNDS] - done.rounds) / (rounds * crew);
      const fitting = (SUBMISSION_SECONDS * Math.max(1, busyDispatches)) / ((performance.now() - started) / 1000);
      if (busyDispatches >= 1 || fitting > this.mostDispatches) this.mostDispatches = Math.max(1, Math.floor(fitting));
      done = { slots: progress[Progress.FINISHED], rounds: progress[Progress.ROUNDS] };
      this.slotRounds = done.rounds / Math.max(1, done.slots);
      if (isLast && done.slots === slots) return results;
    }
  }

  private closingStages(buffers: Buffers, { count }: HistoryRange) {
    const stageOf =
      (stage: Stage, pipeline: GPUComputePipeline) =>
      (encoder: GPUCommandEncoder, writes?: GPUComputePassTimestampWrites) =>
        dispatch(encoder, pipeline, this.bind(stage, pipeline, buffers), count * this.plan.targets, writes);
    const { settle, replay } = this.pipelines;
    return { settle: stageOf('settle', settle), ...(replay && { replay: stageOf('replay', replay) }) };
  }

  private bind(stage: Stage, pipeline: GPUComputePipeline, buffers: Buffers): GPUBindGroup {
    return this.gpu.bind(
      pipeline,
      Object.fromEntries(BUFFERS_USED[stage].map((name) => [Binding[name], buffers[name]])),
    );
  }
}

const extremesBytes = ({ targets, columns, contributions }: SearchPlan) =>
  4 * targets * (2 + (contributions ? columns : 0));
