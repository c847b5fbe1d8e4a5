import { type Gpu, Usage } from './gpu.js';

/** Totals the time that the device spends on each stage. It submits stages one by one, which slows a run a little. */
export class StageClock {
  readonly seconds: Record<string, number> = {};
  /** Without timestamp queries, a stage's time includes the wait for its submission. */
  readonly method: 'timestamp queries' | 'wall clock';
  private readonly querySet?: GPUQuerySet;
  private readonly stamps: GPUBuffer;

  constructor(private readonly gpu: Gpu) {
    const hasTimestamps = gpu.device.features.has('timestamp-query');
    this.method = hasTimestamps ? 'timestamp queries' : 'wall clock';
    this.querySet = hasTimestamps ? gpu.device.createQuerySet({ type: 'timestamp', count: 2 }) : undefined;
    this.stamps = gpu.buffer(16, Usage.QUERY_RESOLVE);
  }

  /** Runs what `record` encodes and waits for it. Keep to one batch at a time. */
  async time(stage: string, record: (encoder: GPUCommandEncoder, writes?: GPUComputePassTimestampWrites) => void) {
    const { querySet, stamps } = this;
    const started = performance.now();
    const [bytes] = await this.gpu.submit(
      (encoder) => {
        record(encoder, querySet && { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 });
        if (querySet) encoder.resolveQuerySet(querySet, 0, 2, stamps, 0);
      },
      [[stamps, 16]],
    );
    const [begin, end] = new BigUint64Array(bytes);
    const seconds = querySet ? Number(end - begin) / 1e9 : (performance.now() - started) / 1e3;
    this.seconds[stage] = (this.seconds[stage] ?? 0) + seconds;
  }
}
