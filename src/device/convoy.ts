// Joins the submissions of batches that are under way at once. A batch's few stragglers then ride with the next batch's
// first pass, and cost no wait of their own.
import type { Gpu, Reads } from './gpu.js';

interface Rider {
  readonly record: (encoder: GPUCommandEncoder) => void;
  readonly reads: Reads;
  resolve(results: ArrayBuffer[]): void;
  reject(error: unknown): void;
}

export class Convoy {
  private members = 0;
  private riders: Rider[] = [];

  constructor(private readonly gpu: Gpu) {}

  /** While `work` lasts, no submission leaves without it. So it must wait for nothing but `submit`. */
  async with<T>(work: () => Promise<T>): Promise<T> {
    this.members++;
    try {
      return await work();
    } finally {
      this.members--;
      this.leaveIfFull();
    }
  }

  /** As `Gpu.submit`. */
  submit(record: Rider['record'], reads: Reads): Promise<ArrayBuffer[]> {
    return new Promise((resolve, reject) => {
      this.riders.push({ record, reads, resolve, reject });
      this.leaveIfFull();
    });
  }

  private leaveIfFull(): void {
    if (this.riders.length === 0 || this.riders.length < this.members) return;
    const riders = this.riders.splice(0);
    const recordAll = (encoder: GPUCommandEncoder) => {
      for (const { record } of riders) record(encoder);
    };
    this.gpu
      .submit(
        recordAll,
        riders.flatMap(({ reads }) => reads),
      )
      .then(
        (results) => {
          for (const { reads, resolve } of riders) resolve(results.splice(0, reads.length));
        },
        (error) => {
          for (const { reject } of riders) reject(error);
        },
      );
  }
}
