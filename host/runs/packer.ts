import type { Engine } from '../../src/device/platform.js';
import type { Batch } from '../../src/histories/common/batch.js';
import { type Bins, Histogram, listOccupied } from '../../src/histories/histogram.js';
import { SAMPLE_BYTES } from './keeping.js';
import { isCounts, joinEngines, type Part } from './part.js';

function joined<Words extends Float32Array | Uint32Array>(Words: new (length: number) => Words, pieces: Words[]) {
  const all = new Words(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

/** Packs successive parts into one, to be stored or sent: as counts if there are bins, and otherwise as one batch. */
export class Packer {
  count = 0;
  private engine?: Engine;
  private readonly batches: Batch[] = [];
  private readonly histogram?: Histogram;

  constructor(
    readonly first: number,
    readonly bins?: Bins,
  ) {
    this.histogram = bins && new Histogram(bins);
  }

  /** What the batches take, which grows with the histories as counts do not. */
  get sampleBytes(): number {
    return this.batches.reduce((bytes, { values }) => bytes + SAMPLE_BYTES * values.length, 0);
  }

  add(part: Part): void {
    const { histogram } = this;
    if (part.first !== this.first + this.count) throw new Error(`history ${part.first} is out of turn`);
    if (isCounts(part)) {
      if (!histogram) throw new Error('counts cannot join a batch');
      histogram.merge(part.occupied);
    } else if (histogram) histogram.add(part);
    else this.batches.push(part);
    this.count += part.count;
    this.engine = joinEngines(this.engine, part.engine);
  }

  /** All that has been added so far. */
  packed(): Part {
    const { first, count, engine, histogram, batches } = this;
    if (!engine) throw new Error('there is nothing to pack');
    if (histogram) return { first, count, engine, bins: histogram.bins, occupied: listOccupied(histogram.words) };
    const all = <Key extends keyof Batch>(key: Key) => batches.map((batch) => batch[key]);
    return {
      first,
      count,
      engine,
      values: joined(Float32Array, all('values')),
      steps: joined(Uint32Array, all('steps')),
      contributions: joined(Float32Array, all('contributions')),
    };
  }
}
