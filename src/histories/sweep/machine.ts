// Reads batches for all targets at once, in WebAssembly, without taking their columns apart.
import kernelBytes from '../../../build/sweep.wasm';
import type { Batch } from '../common/batch.js';

/** The exports of kernels/index.ts. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  prepare(targets: number, signs: number, mostRows: number): number;
  sift(sieves: number, rows: number, firstIndex: number): void;
  narrow(sieve: number, from: number, to: number): void;
  addUp(sums: number, rows: number): void;
}

/** Places in order of severity, counted from 0, both inclusive. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Starts wide open, and at each look closes in on some places among the rows so far. */
export interface Sieve {
  /** One for each look. */
  readonly spans: readonly Span[];
  /** The most severities that it may hold for one target. */
  readonly room: number;
}

/** All of a target's severities in some interval. It has the last span, unless an earlier one misled. */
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
/** How much more than its span a sieve may hold after a look. */
export const LOOSENESS = 1.25;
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

  /** In one pass, each sieve's catch of each target, unless it gave up. A look comes after so many rows. */
  sift(sieves: readonly Sieve[], looks: readonly number[]): (Catch | undefined)[][] {
    const addresses = sieves.map(({ room }) => this.openSieves(room));
    const eachTarget = <T>(k: number, visit: (address: number) => T) =>
      Array.from({ length: this.targets }, (_, target) => visit(addresses[k] + 4 * SIEVE_WORDS * target));
    for (const [look, end] of looks.entries()) {
      this.eachStretch(looks[look - 1] ?? 0, end, (rows, firstIndex) => {
        for (const address of addresses) this.kernels.sift(address, rows, firstIndex);
      });
      for (const [k, { spans }] of sieves.entries()) eachTarget(k, (address) => this.narrow(address, spans[look]));
    }
    return sieves.map((_, k) => eachTarget(k, (address) => this.catchAt(address)));
  }

  /** Of each target's deviations from its middle: to the last bit what a loop over its severities would give. */
  sumsAbout(middles: readonly number[]): Sums[] {
    const address = this.kernels.allocate(8 * SUM_FIELDS * this.lanes);
    const fields = new Float64Array(this.memory, address, SUM_FIELDS * this.lanes);
    for (const [target, middle] of middles.entries()) fields[SUM_FIELDS * target + SumField.MIDDLE] = middle;
    this.eachStretch(0, Infinity, (rows) => this.kernels.addUp(address, rows));
    return middles.map((_, target) => ({
      sum: fields[SUM_FIELDS * target + SumField.SUM],
      squares: fields[SUM_FIELDS * target + SumField.SQUARES],
    }));
  }

  /** Views of it last only until the next allocation. */
  private get memory(): ArrayBuffer {
    return this.kernels.memory.buffer;
  }

  private openSieves(room: number): number {
    const address = this.kernels.allocate(4 * SIEVE_WORDS * this.lanes);
    let free = this.kernels.allocate(8 * room * this.lanes);
    const [words, floats] = [new Uint32Array(this.memory, address), new Float32Array(this.memory, address)];
    for (let lane = 0, at = 0; lane < this.lanes; lane++, at += SIEVE_WORDS) {
      floats[at + SieveWord.LOW] = -Infinity;
      floats[at + SieveWord.HIGH] = lane < this.targets ? Infinity : Number.NaN;
      words[at + SieveWord.ROOM] = room;
      words[at + SieveWord.SEVERITIES] = free;
      words[at + SieveWord.INDICES] = free + 4 * room;
      free += 8 * room;
    }
    return address;
  }

  /** One wild value crowds the others into a few buckets, so once may not be enough. */
  private narrow(address: number, { from, to }: Span): void {
    const words = new Uint32Array(this.memory, address, SIEVE_WORDS);
    let before: number;
    do {
      before = words[SieveWord.CAUGHT];
      this.kernels.narrow(address, from, to);
    } while (words[SieveWord.CAUGHT] < before && words[SieveWord.CAUGHT] > LOOSENESS * (to - from));
  }

  private catchAt(address: number): Catch | undefined {
    const words = new Uint32Array(this.memory, address, SIEVE_WORDS);
    const caught = words[SieveWord.CAUGHT];
    if (caught > words[SieveWord.ROOM]) return undefined;
    return {
      below: words[SieveWord.BELOW],
      severities: new Float32Array(this.memory, words[SieveWord.SEVERITIES], caught).slice(),
      indices: new Uint32Array(this.memory, words[SieveWord.INDICES], caught).slice(),
    };
  }

  /** Copies in the rows from `first` up to `end`, counted through the batches. */
  private eachStretch(first: number, end: number, visit: (rows: number, firstIndex: number) => void): void {
    const { targets, stretchRows } = this;
    const stretch = new Float32Array(this.memory, this.stretchAt, stretchRows * targets);
    let before = 0;
    for (const { count, values } of this.batches) {
      const last = Math.min(count, end - before);
      for (let row = Math.max(first - before, 0); row < last; row += stretchRows) {
        const rows = Math.min(stretchRows, last - row);
        stretch.set(values.subarray(row * targets, (row + rows) * targets));
        visit(rows, before + row);
      }
      before += count;
    }
  }
}
