// The buffers through which results are read back. A new one must be allocated, cleared and paged in, so they are reused.
import { remembered } from '../base/remembered.js';

/** MAP_READ and COPY_DST. */
const USAGE = 1 | 8;
const SMALLEST_BYTES = 256;
/** A larger read, such as a histogram's, is rare, and its memory is better given back. */
const LARGEST_REUSED_BYTES = 2 ** 25;
const MOST_IDLE_BYTES = 2 ** 28;

export class Staging {
  /** By size, which is a power of two so that batches of nearly one size share them. */
  private readonly idle = new Map<number, GPUBuffer[]>();
  private idleBytes = 0;

  constructor(private readonly device: GPUDevice) {}

  /** An unmapped buffer of at least so many bytes. */
  take(bytes: number): GPUBuffer {
    const size = bytes > LARGEST_REUSED_BYTES ? bytes : 2 ** Math.ceil(Math.log2(Math.max(bytes, SMALLEST_BYTES)));
    const reused = this.idle.get(size)?.pop();
    if (reused) this.idleBytes -= size;
    return reused ?? this.device.createBuffer({ size, usage: USAGE });
  }

  /** Takes back a buffer that has been read. */
  release(buffer: GPUBuffer): void {
    const { size } = buffer;
    if (size > LARGEST_REUSED_BYTES || this.idleBytes + size > MOST_IDLE_BYTES) {
      buffer.destroy();
      return;
    }
    buffer.unmap();
    remembered(this.idle, size, () => []).push(buffer);
    this.idleBytes += size;
  }
}
