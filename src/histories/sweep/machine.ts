// Reads batches for all targets at once, in WebAssembly, without taking their columns apart.
import kernelBytes from '../../../build/sweep.wasm';
import type { Batch } from '../batch.js';

/** The exports of kernels/index.ts. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  prepare(targets: number, signs: number, mostRows: number): number;
  sift(sieves: number, rows: number, firstIndex: number): void;
  narrow(sieve: number, from: number, to: number): void;
  addUp(sums: number, rows: number): void;
}

/** Asks for each target's severities from one place to another, counted from 0 in order of severity. */
export interface Sieve {
  readonly from: number;
  readonly to: number;
  /** For each target, the least and the most that those severities are thought to be. */
  readonly bounds: readonly (readonly [low: number, high: number])[];
  /** The most severities that a target may have within its bounds. */
  readonly room: number;
}

/** All of a target's severities in some interval. It has the places that were asked for, if the bounds were right. */
export interface Catch {
  /** How many severities lie below the interval. */
  readonly below: number;
  /** Row by row, with the rows' numbers, counted through the batches. */
  readonly severities: Float32Array;
  readonly indices: Uint32Array;
}

export interface Sums {
  readonly sum: number;
  readonly squares: number;
}

const SieveWord = { LOW: 0, HIGH: 1, BELOW: 2, CAUGHT: 3, ROOM: 4, SEVERITIES: 5, INDICES: 6 } as const;
const SIEVE_WORDS = 7;
const SumField = { MIDDLE: 0, SUM: 1, SQUARES: 2 } as const;
const SUM_FIELDS = 3;
const LANES = 4;
/** A stretch stays in the cache while the kernels go down each of its columns. */
const STRETCH_VALUES = 2 ** 15;
/** With fewer rows, starting on a column would cost more than going down it. */
const FEWEST_ROWS = 32;

let compiled: WebAssembly.Module | undefined;

export class Sweep {
  private readonly kernels: Kernels;
  private readonly targets: number;
  /** The targets, made up to whole vectors. */
  private readonly lanes: number;
  private readonly stretchRows: number;
  private readonly stretchAt: number;

  /** A severity is a value times its target's sign. */
  constructor(
    private readonly batches: readonly Pick<Batch, 'count' | 'values'>[],
    signs: readonly number[],
  ) {
    compiled ??= new WebAssembly.Module(kernelBytes);
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    this.targets = signs.length;
    this.lanes = LANES * Math.ceil(this.targets / LANES);
    this.stretchRows = Math.max(FEWEST_ROWS, Math.floor(STRETCH_VALUES / this.lanes));
    const signsAt = this.kernels.allocate(4 * this.lanes);
    new Float32Array(this.memory, signsAt).set(signs);
    this.stretchAt = this.kernels.prepare(this.targets, signsAt, this.stretchRows);
  }

  /** In one pass, each sieve's catch of each target, or nothing where it ran out of room. */
  sift(sieves: readonly Sieve[]): (Catch | undefined)[][] {
    const addresses = sieves.map((sieve) => this.place(sieve));
    this.eachStretch((rows, firstIndex) => {
      for (const address of addresses) this.kernels.sift(address, rows, firstIndex);
    });
    return sieves.map((sieve, k) =>
      sieve.bounds.map((_, target) => this.catchAt(addresses[k] + 4 * SIEVE_WORDS * target, sieve)),
    );
  }

  /** Of each target's deviations from its middle: to the last bit what a loop over its severities would give. */
  sumsAbout(middles: readonly number[]): Sums[] {
    const address = this.kernels.allocate(8 * SUM_FIELDS * this.lanes);
    const fields = new Float64Array(this.memory, address, SUM_FIELDS * this.lanes);
    for (const [target, middle] of middles.entries()) fields[SUM_FIELDS * target + SumField.MIDDLE] = middle;
    this.eachStretch((rows) => this.kernels.addUp(address, rows));
    return middles.map((_, target) => ({
      sum: fields[SUM_FIELDS * target + SumField.SUM],
      squares: fields[SUM_FIELDS * target + SumField.SQUARES],
    }));
  }

  /** Views of it last only until the next allocation. */
  private get memory(): ArrayBuffer {
    return this.kernels.memory.buffer;
  }

  private place({ bounds, room }: Sieve): number {
    const address = this.kernels.allocate(4 * SIEVE_WORDS * this.lanes);
    let free = this.kernels.allocate(8 * room * this.lanes);
    const [words, floats] = [new Uint32Array(this.memory, address), new Float32Array(this.memory, address)];
    for (let lane = 0, at = 0; lane < this.lanes; lane++, at += SIEVE_WORDS) {
      const [low, high] = bounds[lane] ?? [Number.NaN, Number.NaN];
      floats[at + SieveWord.LOW] = low;
      floats[at + SieveWord.HIGH] = high;
      words[at + SieveWord.ROOM] = room;
      words[at + SieveWord.SEVERITIES] = free;
      words[at + SieveWord.INDICES] = free + 4 * room;
      free += 8 * room;
    }
    return address;
  }

  private catchAt(address: number, { from, to, room }: Sieve): Catch | undefined {
    const words = new Uint32Array(this.memory, address, SIEVE_WORDS);
    if (words[SieveWord.CAUGHT] > room) return undefined;
    this.kernels.narrow(address, from, to);
    const caught = words[SieveWord.CAUGHT];
    return {
      below: words[SieveWord.BELOW],
      severities: new Float32Array(this.memory, words[SieveWord.SEVERITIES], caught).slice(),
      indices: new Uint32Array(this.memory, words[SieveWord.INDICES], caught).slice(),
    };
  }

  private eachStretch(visit: (rows: number, firstIndex: number) => void): void {
    const { targets, stretchRows } = this;
    const stretch = new Float32Array(this.memory, this.stretchAt, stretchRows * targets);
    let done = 0;
    for (const { count, values } of this.batches) {
      for (let row = 0; row < count; row += stretchRows) {
        const rows = Math.min(stretchRows, count - row);
        stretch.set(values.subarray(row * targets, (row + rows) * targets));
        visit(rows, done);
        done += rows;
      }
    }
  }
}
