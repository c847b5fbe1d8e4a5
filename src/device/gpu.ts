import { AnalysisError, DeviceLost, messageOf } from '../errors.js';
import type { BackendChoice, Engine, Platform } from './platform.js';

// WebGPU's own flag objects are globals in a browser but not in Node. The values are fixed by the specification.
export const Usage = { MAP_READ: 1, COPY_SRC: 4, COPY_DST: 8, UNIFORM: 64, STORAGE: 128, QUERY_RESOLVE: 512 } as const;
const MAP_READ = 1;
const LOST = 'the device was lost';

export function describeAdapter({ info }: GPUAdapter): { name: string; software: boolean } {
  const name =
    [info.device.replace(/-$/, ''), info.description].filter(Boolean).join(', ') ||
    `${info.vendor} ${info.architecture}`;
  // llvmpipe does not call itself a fallback adapter.
  const software = info.isFallbackAdapter || /llvmpipe|softpipe|swiftshader|basic.render/i.test(name);
  return { name: name.trim() || 'WebGPU adapter', software };
}

/** A device at the default limits, whose every fault surfaces as an AnalysisError at the next read. */
export class Gpu {
  readonly engine: Engine;
  readonly software: boolean;
  private fault?: string;

  private constructor(
    readonly device: GPUDevice,
    adapter: GPUAdapter,
  ) {
    const { name, software } = describeAdapter(adapter);
    this.engine = { backend: 'gpu', adapter: name };
    this.software = software;
    device.lost.then(({ message }) => {
      this.fault ??= `${LOST} (${message})`;
    });
  }

  static async on(adapter: GPUAdapter): Promise<Gpu> {
    const requiredFeatures: GPUFeatureName[] = adapter.features.has('timestamp-query') ? ['timestamp-query'] : [];
    const requiredLimits = {
      maxUniformBufferBindingSize: Math.min(adapter.limits?.maxUniformBufferBindingSize ?? 16_384, 65_536),
    };
    return new Gpu(await adapter.requestDevice({ requiredFeatures, requiredLimits }), adapter);
  }

  /** The platform's best adapter of the wanted kind, if it has one. */
  static async find(platform: Platform, wanted: 'hardware' | 'any'): Promise<Gpu | undefined> {
    for await (const adapter of platform.adapters(wanted)) return Gpu.on(adapter);
    return undefined;
  }

  static async require(platform: Platform): Promise<Gpu> {
    const gpu = await Gpu.find(platform, 'any');
    if (!gpu) throw new AnalysisError(`No WebGPU adapter was found. ${platform.adapterAdvice}`);
    return gpu;
  }

  /** Compiles WGSL whose entry point is `main`. */
  pipeline(label: string, code: string): Promise<GPUComputePipeline> {
    return this.checked(() => {
      const module = this.device.createShaderModule({ label, code });
      return this.device.createComputePipeline({ label, layout: 'auto', compute: { module, entryPoint: 'main' } });
    });
  }

  /** A copyable buffer of so many zero bytes, or holding the given data. */
  buffer(contents: number | ArrayBufferView<ArrayBuffer>, usage: number = Usage.STORAGE): GPUBuffer {
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    const size = Math.max(16, Math.ceil(bytes / 16) * 16);
    const buffer = this.device.createBuffer({ size, usage: usage | Usage.COPY_SRC | Usage.COPY_DST });
    if (typeof contents !== 'number') this.device.queue.writeBuffer(buffer, 0, contents);
    return buffer;
  }

  /** Binds buffers to group 0, each at the binding that is its index or key. */
  bind(pipeline: GPUComputePipeline, buffers: readonly GPUBuffer[] | Record<number, GPUBuffer>): GPUBindGroup {
    const entries = Object.entries(buffers).map(([key, buffer]) => ({ binding: Number(key), resource: { buffer } }));
    return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  }

  /** Submits what `record` encodes, then reads back part of each buffer. Calls may overlap. */
  async submit(
    record: (encoder: GPUCommandEncoder) => void,
    reads: readonly (readonly [buffer: GPUBuffer, bytes: number, offset?: number])[] = [],
  ): Promise<ArrayBuffer[]> {
    const copies = await this.checked(() => {
      const encoder = this.device.createCommandEncoder();
      record(encoder);
      const staged = reads.map(([buffer, size, offset = 0]) => {
        const copy = this.device.createBuffer({ size, usage: Usage.MAP_READ | Usage.COPY_DST });
        encoder.copyBufferToBuffer(buffer, offset, copy, 0, size);
        return copy;
      });
      this.device.queue.submit([encoder.finish()]);
      return staged;
    });
    try {
      await Promise.all(copies.map((copy) => copy.mapAsync(MAP_READ)));
      if (!this.fault) return copies.map((copy) => copy.getMappedRange().slice(0));
    } catch (error) {
      this.fault ??= `${LOST} (${messageOf(error)})`;
    } finally {
      for (const copy of copies) copy.destroy();
    }
    throw this.failure();
  }

  close(): void {
    this.device.destroy();
  }

  private async checked<T>(work: () => T): Promise<T> {
    this.device.pushErrorScope('out-of-memory');
    this.device.pushErrorScope('validation');
    const result = work();
    const errors = await Promise.all([this.device.popErrorScope(), this.device.popErrorScope()]).catch((e) => [e]);
    this.fault ??= errors.find(Boolean)?.message;
    if (this.fault) throw this.failure();
    return result;
  }

  private failure(): AnalysisError {
    const message = `The run on ${this.engine.adapter} failed: ${this.fault}. Retry, or use the CPU backend.`;
    return this.fault?.startsWith(LOST) ? new DeviceLost(message) : new AnalysisError(message);
  }
}

/**
 * The device for work that threads do a number at a time, if any is wanted and faster. llvmpipe compiles such work to
 * vector code, which the threads cannot match. Other software adapters are slower.
 */
export async function gpuForVectorWork(platform: Platform, backend: BackendChoice = 'auto'): Promise<Gpu | undefined> {
  if (backend !== 'auto') return backend === 'gpu' ? Gpu.require(platform) : undefined;
  for await (const adapter of platform.adapters('any')) {
    const { name, software } = describeAdapter(adapter);
    return !software || /llvmpipe/i.test(name) ? Gpu.on(adapter) : undefined;
  }
  return undefined;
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
