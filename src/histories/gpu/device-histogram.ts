import tally from '../../../shaders/histories/tally.wgsl';
import grid from '../../../shaders/shared/grid.wgsl';
import { dispatch, type Gpu, Usage } from '../../device/gpu.js';
import type { HistoryRange } from '../common/batch.js';
import type { Workspace } from '../common/device-engine.js';
import { type Bins, binsPerSide, histogramBytes, listOccupied } from '../histogram.js';

export const TALLY_PASSES = [false, true].map((witnessing) => `const WITNESSING = ${witnessing};\n${grid}${tally}`);

/** A histogram that fills on the device. */
export class DeviceHistogram {
  private readonly targets: number;
  private readonly shape: GPUBuffer;
  private readonly axes: GPUBuffer;
  private readonly words: GPUBuffer;

  private constructor(
    private readonly gpu: Gpu,
    private readonly passes: readonly GPUComputePipeline[],
    private readonly bins: Bins,
  ) {
    this.targets = bins.axes.length / 2;
    this.shape = gpu.buffer(32, Usage.UNIFORM);
    this.axes = gpu.buffer(bins.axes);
    this.words = gpu.buffer(histogramBytes(bins.bits, this.targets));
  }

  static async open(gpu: Gpu, bins: Bins): Promise<DeviceHistogram> {
    return new DeviceHistogram(gpu, await Promise.all(TALLY_PASSES.map((code) => gpu.pipeline('tally', code))), bins);
  }

  /** Counts the extremes of the range that the workspace has just settled. */
  async add({ extremes, capacity }: Workspace, { first, count }: HistoryRange): Promise<void> {
    const { gpu, targets } = this;
    const { bits } = this.bins;
    const shape = Uint32Array.of(count * targets, targets, bits, binsPerSide(bits), first, capacity * targets);
    gpu.device.queue.writeBuffer(this.shape, 0, shape);
    await gpu.submit((encoder) => {
      for (const pass of this.passes)
        dispatch(encoder, pass, gpu.bind(pass, [this.shape, this.axes, extremes, this.words]), count * targets);
    });
  }

  /** Lists the occupied bins, and empties the histogram. */
  async drain(): Promise<Uint32Array<ArrayBuffer>> {
    const [bytes] = await this.gpu.submit(() => {}, [[this.words, histogramBytes(this.bins.bits, this.targets)]]);
    await this.gpu.submit((encoder) => encoder.clearBuffer(this.words));
    return listOccupied(new Uint32Array(bytes));
  }
}
