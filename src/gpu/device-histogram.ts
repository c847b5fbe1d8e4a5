import grid from '../../shaders/grid.wgsl';
import tally from '../../shaders/tally.wgsl';
import { type Bins, binsPerSide, histogramWords } from '../engine/histogram.js';
import { dispatch, type Gpu, Usage } from './device.js';

/** A histogram that fills on the device. */
export class DeviceHistogram {
  private readonly shape: GPUBuffer;
  private readonly axes: GPUBuffer;
  private readonly words: GPUBuffer;

  private constructor(
    private readonly gpu: Gpu,
    private readonly pipeline: GPUComputePipeline,
    private readonly bins: Bins,
  ) {
    this.shape = gpu.buffer(16, Usage.UNIFORM);
    this.axes = gpu.buffer(bins.axes);
    this.words = gpu.buffer(4 * histogramWords(bins));
  }

  static async open(gpu: Gpu, bins: Bins): Promise<DeviceHistogram> {
    return new DeviceHistogram(gpu, await gpu.pipeline('tally', grid + tally), bins);
  }

  /** Counts the extremes of so many histories from the start of `values`. */
  async add(values: GPUBuffer, histories: number): Promise<void> {
    const { gpu, pipeline, bins } = this;
    const targets = bins.axes.length / 2;
    gpu.device.queue.writeBuffer(
      this.shape,
      0,
      Uint32Array.of(histories * targets, targets, bins.bits, binsPerSide(bins.bits)),
    );
    await gpu.submit((encoder) =>
      dispatch(encoder, pipeline, gpu.bind(pipeline, [this.shape, this.axes, values, this.words]), histories * targets),
    );
  }

  /** Reads the counts back, and empties the histogram. */
  async drain(): Promise<Uint32Array> {
    const [bytes] = await this.gpu.submit(() => {}, [[this.words, 4 * histogramWords(this.bins)]]);
    await this.gpu.submit((encoder) => encoder.clearBuffer(this.words));
    return new Uint32Array(bytes);
  }
}
