// Ranks among a target's severities without sorting them all. A summary asks for a few ranks and their neighbours, so
// the severities are dealt into buckets, and a bucket is sorted when it is first looked into.
import { firstIndex } from '../../src/bisect.js';
import { remembered } from '../../src/remembered.js';

const BUCKET_SIZE = 16;
/** More would not stay in the cache. */
const MOST_BUCKETS = 2048;
const PILOT_SIZE = 128;

export class Ranking {
  /** The severities' indices, bucket by bucket, and where each bucket starts among them. */
  private readonly indices: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly sorted = new Map<number, Float32Array>();
  private readonly lowest: number;
  private readonly density: number;
  private readonly lastBucket: number;

  constructor(readonly severities: Float32Array) {
    const { length } = severities;
    const pilot = new Float32Array(PILOT_SIZE).map((_, i) => severities[Math.floor((i * length) / PILOT_SIZE)]).sort();
    const last = Math.min(Math.floor(length / BUCKET_SIZE), MOST_BUCKETS - 1);
    const lowest = pilot[0];
    // Leaving out the pilot's largest keeps one wild value from crowding the rest into a few buckets.
    const width = pilot[PILOT_SIZE - 2] - lowest;
    const density = width > 0 ? last / width : 0;
    [this.lowest, this.density, this.lastBucket] = [lowest, density, last];

    const buckets = new Uint16Array(length);
    const next = new Uint32Array(last + 2);
    for (let i = 0; i < length; i++) {
      const bucket = bucketAt((severities[i] - lowest) * density, last);
      buckets[i] = bucket;
      next[bucket + 1]++;
    }
    for (let bucket = 0; bucket <= last; bucket++) next[bucket + 1] += next[bucket];
    this.starts = next.slice();
    const indices = new Uint32Array(length);
    for (let i = 0; i < length; i++) indices[next[buckets[i]]++] = i;
    this.indices = indices;
  }

  /** The severity with so many before it. */
  at(place: number): number {
    const bucket = firstIndex(this.lastBucket, (k) => this.starts[k + 1] > place);
    return this.sortedBucket(bucket)[place - this.starts[bucket]];
  }

  countBelow(severity: number, orEqual = false): number {
    const bucket = this.bucketOf(severity);
    const sorted = this.sortedBucket(bucket);
    return (
      this.starts[bucket] + firstIndex(sorted.length, (i) => (orEqual ? sorted[i] > severity : sorted[i] >= severity))
    );
  }

  /** The `count` indices whose severities are nearest to this one, nearest first, and in order where they tie. */
  nearest(severity: number, count: number): number[] {
    const { severities, starts } = this;
    const place = this.countBelow(severity);
    const [from, to] = [Math.max(place - count, 0), Math.min(place + count, severities.length) - 1];
    if (to < from) return [];
    const [least, most] = [this.at(from), this.at(to)];
    const near: number[] = [];
    for (const index of this.indices.subarray(starts[this.bucketOf(least)], starts[this.bucketOf(most) + 1]))
      if (severities[index] >= least && severities[index] <= most) near.push(index);

    const sorted = Float32Array.from(near, (index) => severities[index]).sort();
    let high = firstIndex(sorted.length, (i) => sorted[i] >= severity);
    let low = high;
    while (high - low < Math.min(count, sorted.length)) {
      if (high === sorted.length || (low > 0 && severity - sorted[low - 1] < sorted[high] - severity)) low--;
      else high++;
    }
    return near
      .filter((index) => severities[index] >= sorted[low] && severities[index] <= sorted[high - 1])
      .sort((a, b) => Math.abs(severities[a] - severity) - Math.abs(severities[b] - severity) || a - b)
      .slice(0, count);
  }

  private bucketOf(severity: number): number {
    return bucketAt((severity - this.lowest) * this.density, this.lastBucket);
  }

  private sortedBucket(bucket: number): Float32Array {
    return remembered(this.sorted, bucket, () => {
      const indices = this.indices.subarray(this.starts[bucket], this.starts[bucket + 1]);
      return new Float32Array(indices.length).map((_, i) => this.severities[indices[i]]).sort();
    });
  }
}

const bucketAt = (position: number, last: number) => (position >= last ? last : position > 0 ? position | 0 : 0);
