import { AnalysisError, DeviceLost, messageOf } from '../base/errors.js';
import { allowedAdapters, describeAdapter, whyNoAdapter } from './adapters.js';
import type { Engine, Platform } from './platform.js';
import { Staging } from './staging.js';

export { describeAdapter };

// WebGPU's own flag objects are globals in a browser but not in Node. The values are fixed by the specification.
export const Usage = { MAP_READ: 1, COPY_SRC: 4, COPY_DST: 8, UNIFORM: 64, STORAGE: 128, QUERY_RESOLVE: 512 } as const;
const MAP_READ = 1;
const LOST = 'the device was lost';
const SCOPES = ['internal', 'out-of-memory', 'validation'] as const;
/** The limits that are raised from WebGPU's defaults to the adapter's own. */
const RAISED = ['maxBufferSize', 'maxStorageBufferBindingSize', 'maxUniformBufferBindingSize'] as const;

/** The parts of buffers to read back. */
export type Reads = readonly (readonly [buffer: GPUBuffer, bytes: number, offset?: number])[];

/** A device whose every fault surfaces as an AnalysisError, at the next read or sooner. */
export class Gpu {
  readonly engine: Engine;
  readonly software: boolean;
  private readonly staging: Staging;
  private fault?: string;
  /** Settles when every error scope so far has been heard. */
  private verdicts: Promise<unknown> = Promise.resolve();
  private isInScope = false;

  private constructor(
    readonly device: GPUDevice,
    adapter: GPUAdapter,
  ) {
    const { name, software } = describeAdapter(adapter);
    this.engine = { backend: 'gpu', adapter: name };
    this.software = software;
    this.staging = new Staging(device);
    device.lost.then(({ message }) => {
      this.fault ??= `${LOST} (${message})`;
    });
    // What is done on `device` itself lies outside the scopes, and a write that failed must not pass unnoticed.
    device.addEventListener?.('uncapturederror', (event) => {
      // Otherwise Dawn prints it on stdout. An earlier scope may yet report its cause.
      event.preventDefault();
      const { message } = event.error;
      this.verdicts = this.verdicts.then(() => (this.fault ??= message));
    });
  }

  static async on(adapter: GPUAdapter): Promise<Gpu> {
    const requiredFeatures: GPUFeatureName[] = adapter.features.has('timestamp-query') ? ['timestamp-query'] : [];
    const offered = RAISED.filter((limit) => adapter.limits?.[limit]);
    const requiredLimits = Object.fromEntries(offered.map((limit) => [limit, adapter.limits[limit]]));
    try {
      return new Gpu(await adapter.requestDevice({ requiredFeatures, requiredLimits }), adapter);
    } catch (error) {
      throw new AnalysisError(`${describeAdapter(adapter).name} gave no device: ${messageOf(error)}`);
    }
  }

  /** The platform's best adapter of the wanted kind, if it has one. */
  static async find(platform: Platform, wanted: 'hardware' | 'any'): Promise<Gpu | undefined> {
    for await (const { adapter } of allowedAdapters(platform, wanted)) return Gpu.on(adapter);
    return undefined;
  }

  static async require(platform: Platform): Promise<Gpu> {
    const gpu = await Gpu.find(platform, 'any');
    if (!gpu) throw new AnalysisError(whyNoAdapter(platform));
    return gpu;
  }

  /** Compiles WGSL whose entry point is `main`, while this thread and other compilations go on. */
  async pipeline(label: string, code: string): Promise<GPUComputePipeline> {
    const module = await this.checked(() => this.device.createShaderModule({ label, code }));
    try {
      const compute = { module, entryPoint: 'main' };
      return await this.device.createComputePipelineAsync({ label, layout: 'auto', compute });
    } catch (error) {
      this.fault ??= `the kernel "${label}" did not compile (${messageOf(error)})`;
      throw this.failure();
    }
  }

  /** A copyable buffer of so many zero bytes, or holding the given data. */
  buffer(contents: number | ArrayBufferView<ArrayBuffer>, usage: number = Usage.STORAGE): GPUBuffer {
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    const size = Math.max(16, Math.ceil(bytes / 16) * 16);
    return this.scoped(() => {
      const buffer = this.device.createBuffer({ size, usage: usage | Usage.COPY_SRC | Usage.COPY_DST });
      if (typeof contents !== 'number') this.device.queue.writeBuffer(buffer, 0, contents);
      return buffer;
    });
  }

  /** Binds buffers to group 0, each at the binding that is its index or key. */
  bind(pipeline: GPUComputePipeline, buffers: readonly GPUBuffer[] | Record<number, GPUBuffer>): GPUBindGroup {
    const entries = Object.entries(buffers).map(([key, buffer]) => ({ binding: Number(key), resource: { buffer } }));
    return this.scoped(() => this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  }

  /** Submits what `record` encodes, then reads back part of each buffer. Calls may overlap. */
  async submit(record: (encoder: GPUCommandEncoder) => void, reads: Reads = []): Promise<ArrayBuffer[]> {
    const copies = await this.checked(() => {
      const encoder = this.device.createCommandEncoder();
      record(encoder);
      const staged = reads.map(([buffer, size, offset = 0]) => {
        const copy = this.staging.take(size);
        encoder.copyBufferToBuffer(buffer, offset, copy, 0, size);
        return { copy, size };
      });
      this.device.queue.submit([encoder.finish()]);
      return staged;
    });
    try {
      await Promise.all(copies.map(({ copy, size }) => copy.mapAsync(MAP_READ, 0, size)));
      await this.verdicts;
      if (!this.fault) return copies.map(({ copy, size }) => copy.getMappedRange(0, size).slice(0));
    } catch (error) {
      this.fault ??= `${LOST} (${messageOf(error)})`;
    } finally {
      for (const { copy } of copies) {
        if (this.fault) copy.destroy();
        else this.staging.release(copy);
      }
    }
    throw this.failure();
  }

  close(): void {
    this.device.destroy();
  }

  /** Does `work` inside the error scopes, without waiting for what they catch. */
  private scoped<T>(work: () => T): T {
    if (this.isInScope) return work();
    for (const scope of SCOPES) this.device.pushErrorScope(scope);
    this.isInScope = true;
    try {
      return work();
    } catch (error) {
      if (error instanceof AnalysisError) throw error;
      this.fault ??= messageOf(error);
      throw this.failure();
    } finally {
      this.isInScope = false;
      const caught = Promise.all(SCOPES.map(() => this.device.popErrorScope())).catch((error: Error) => [error]);
      // The earliest fault is the cause, and one of memory is the cause of the invalid calls that follow it.
      this.verdicts = Promise.all([caught, this.verdicts]).then(([errors]) => {
        this.fault ??= errors.findLast(Boolean)?.message;
      });
    }
  }

  private async checked<T>(work: () => T): Promise<T> {
    const result = this.scoped(work);
    await this.verdicts;
    if (this.fault) throw this.failure();
    return result;
  }

  private failure(): AnalysisError {
    const cause = this.fault?.replace(/\s+/g, ' ').replace(/[. ]+$/, '');
    const message = `The run on ${this.engine.adapter} failed: ${cause}. Retry, or use the CPU backend.`;
    return this.fault?.startsWith(LOST) ? new DeviceLost(message) : new AnalysisError(message);
  }
}

/** Encodes one compute pass. Past 65,535 workgroups it fills rows of the grid; see `thread_index` in grid.wgsl. */
export function dispatch(
  encoder: GPUCommandEncoder,
  pipeline: GPUComputePipeline,
  bindings: GPUBindGroup,
  threads: number,
  timestampWrites?: GPUComputePassTimestampWrites,
): void {
  const workgroups = Math.ceil(threads / WORKGROUP_SIZE);
  const rows = Math.ceil(workgroups / 65_535);
  const pass = encoder.beginComputePass(timestampWrites ? { timestampWrites } : {});
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, bindings);
  pass.dispatchWorkgroups(Math.ceil(workgroups / Math.max(rows, 1)), rows);
  pass.end();
}

/** As in grid.wgsl. */
const WORKGROUP_SIZE = 64;
