// What a run remembers of its histories. The same histories give the same tally, in any order and in any parts.
import type { Batch, HistoryRange } from '../../src/histories/common/batch.js';
import { Histogram, listOccupied, sameBins } from '../../src/histories/histogram.js';
import type { Keeping } from './keeping.js';
import { between, type Counts, cutAt, endOf, isCounts, sliceBatch } from './part.js';

export class Tally {
  /** In no particular order, and without contributions. */
  readonly kept: Batch[] = [];
  readonly histogram?: Histogram;
  /** The histories counted so far: sorted, with neighbours joined. */
  private ranges: readonly HistoryRange[] = [];

  constructor(readonly keeping: Keeping) {
    this.histogram = keeping.bins && new Histogram(keeping.bins);
  }

  get histories(): number {
    return this.ranges.reduce((sum, { count }) => sum + count, 0);
  }

  /** For reading while this one goes on. */
  copy(): Tally {
    const copy = new Tally(this.keeping);
    for (const batch of this.kept) copy.kept.push(batch);
    if (this.histogram) copy.histogram?.merge(listOccupied(this.histogram.words));
    copy.ranges = this.ranges;
    return copy;
  }

  add(part: Batch | Counts): void {
    const { histogram } = this;
    const [kept] = cutAt(part, this.keeping.keptHistories);
    if (isCounts(part)) {
      if (!histogram || !sameBins(histogram.bins, part.bins) || kept.count > 0)
        throw new Error(`the counts from history ${part.first} on belong to another run`);
      this.cover(part);
      histogram.merge(part.occupied);
    } else {
      this.cover(part);
      histogram?.add(part);
      if (kept.count > 0) this.kept.push(sliceBatch({ ...part, contributions: new Float32Array() }, kept));
    }
  }

  private cover({ first, count }: HistoryRange): void {
    const joined: HistoryRange[] = [];
    for (const range of [...this.ranges, { first, count }].sort((a, b) => a.first - b.first)) {
      const last = joined.at(-1);
      if (last && range.first < endOf(last)) throw new Error(`history ${range.first} would be counted twice`);
      if (last && range.first === endOf(last)) joined[joined.length - 1] = between(last.first, endOf(range));
      else joined.push(range);
    }
    this.ranges = joined;
  }
}
