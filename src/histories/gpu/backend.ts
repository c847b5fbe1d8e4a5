import type { Gpu, Reads } from '../../device/gpu.js';
import type { Engine } from '../../device/platform.js';
import { StageClock } from '../../device/stage-clock.js';
import type { Backend, Counter } from '../backend.js';
import type { Batch, HistoryRange } from '../common/batch.js';
import type { DeviceEngine, Workspace } from '../common/device-engine.js';
import type { Bins } from '../histogram.js';
import type { Plan } from '../plan.js';
import { ScreenEngine } from '../screen/gpu/engine.js';
import { SearchEngine } from '../search/gpu/engine.js';
import { DeviceHistogram } from './device-histogram.js';

/** A software adapter shares the machine's memory. A card's limits say nothing of how much it has. */
const BATCH_BYTES = { hardware: 2 ** 31, software: 48 * 2 ** 20 };

/** The largest buffer of one batch, when so many are under way. */
function bufferBytes({ software, device: { limits } }: Gpu, depth: number): number {
  const share = BATCH_BYTES[software ? 'software' : 'hardware'] / Math.max(depth, software ? 1 : 4);
  return Math.min(share, limits.maxStorageBufferBindingSize, limits.maxBufferSize);
}

/** The WGSL kernels. It owns its device. */
export class GpuBackend implements Backend {
  readonly engine: Engine;
  readonly depth: number;
  readonly queue: number;
  readonly capacity: number;
  readonly fewest: number;
  private readonly idle: Workspace[] = [];
  private clock?: StageClock;

  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: Plan,
    private readonly kernels: DeviceEngine,
  ) {
    this.engine = gpu.engine;
    this.capacity = Math.max(1, Math.floor(bufferBytes(gpu, kernels.depth) / kernels.bytesPerHistory));
    this.depth = kernels.depth;
    this.queue = kernels.depth;
    this.fewest = kernels.fewest;
  }

  /** A software adapter computes on the machine's `cores`. */
  static async open(gpu: Gpu, plan: Plan, cores = 2): Promise<GpuBackend> {
    try {
      const opening = plan.streamVersion === 1 ? ScreenEngine.open(gpu, plan) : SearchEngine.open(gpu, plan, cores);
      return new GpuBackend(gpu, plan, await opening);
    } catch (error) {
      gpu.close();
      throw error;
    }
  }

  run(range: HistoryRange): Promise<Batch> {
    const { targets, columns, contributions } = this.plan;
    return this.inWorkspace(range, async (workspace) => {
      const { extremes } = workspace;
      const [used, region] = [4 * targets * range.count, 4 * targets * workspace.capacity];
      const reads: Reads = [
        [extremes, used],
        [extremes, used, region],
        ...(contributions ? [[extremes, used * columns, 2 * region] as const] : []),
      ];
      const [values, steps, parts = new ArrayBuffer(0)] = await workspace.settle(range, reads, this.clock);
      return {
        ...range,
        values: new Float32Array(values),
        steps: new Uint32Array(steps),
        contributions: new Float32Array(parts),
      };
    });
  }

  async counter(bins: Bins): Promise<Counter> {
    const histogram = await DeviceHistogram.open(this.gpu, bins);
    return {
      count: (range) =>
        this.inWorkspace(range, async (workspace) => {
          await workspace.settle(range, [], this.clock);
          await histogram.add(workspace, range);
        }),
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

  /** Memory grows with the batches, so that a short run stays small. */
  private async inWorkspace<T>({ count }: HistoryRange, work: (workspace: Workspace) => Promise<T>): Promise<T> {
    let workspace = this.idle.pop();
    if (!workspace || workspace.capacity < count) {
      workspace?.destroy();
      workspace = this.kernels.workspace(Math.min(this.capacity, 2 * count));
    }
    const result = await work(workspace);
    this.idle.push(workspace);
    return result;
  }
}
