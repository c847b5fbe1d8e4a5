// Ranks among a target's severities without sorting them all. A summary asks for a few ranks and their neighbours, so
// the severities are dealt into buckets, and a bucket is sorted when it is first looked into.

import { remembered } from '../../src/base/remembered.js';
import { firstIndex } from '../../src/math/bisect.js';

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
    const pilot = new Float32Array(PILOT_SIZE);
    for (let i = 0; i < PILOT_SIZE; i++) pilot[i] = severities[Math.floor((i * length) / PILOT_SIZE)];
    pilot.sort();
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
    const bucket = this.bucketHolding(place);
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
    const { severities, indices, starts } = this;
    const place = this.countBelow(severity);
    const from = Math.max(place - count, 0);
    const sorted = this.between(from, Math.min(place + count, severities.length));
    if (sorted.length === 0) return [];
    let high = place - from;
    let low = high;
    while (high - low < Math.min(count, sorted.length)) {
      if (high === sorted.length || (low > 0 && severity - sorted[low - 1] < sorted[high] - severity)) low--;
      else high++;
    }

    const [least, most] = [sorted[low], sorted[high - 1]];
    const near: number[] = [];
    for (let i = starts[this.bucketOf(least)], end = starts[this.bucketOf(most) + 1]; i < end; i++)
      if (severities[indices[i]] >= least && severities[indices[i]] <= most) near.push(indices[i]);
    return near
      .sort((a, b) => Math.abs(severities[a] - severity) - Math.abs(severities[b] - severity) || a - b)
      .slice(0, count);
  }

  /** The severities from one place up to another, in order. */
  private between(from: number, end: number): Float32Array {
    if (end <= from) return new Float32Array();
    const [first, last] = [this.bucketHolding(from), this.bucketHolding(end - 1)];
    const start = this.starts[first];
    // A single bucket may be a vast tie, and is then worth remembering.
    const sorted = first === last ? this.sortedBucket(first) : this.sortedBuckets(first, last);
    return sorted.subarray(from - start, end - start);
  }

  private bucketHolding(place: number): number {
    return firstIndex(this.lastBucket, (k) => this.starts[k + 1] > place);
  }

  private bucketOf(severity: number): number {
    return bucketAt((severity - this.lowest) * this.density, this.lastBucket);
  }

  private sortedBucket(bucket: number): Float32Array {
    return remembered(this.sorted, bucket, () => this.sortedBuckets(bucket, bucket));
  }

  private sortedBuckets(first: number, last: number): Float32Array {
    const start = this.starts[first];
    const values = new Float32Array(this.starts[last + 1] - start);
    for (let i = 0; i < values.length; i++) values[i] = this.severities[this.indices[start + i]];
    return values.sort();
  }
}

const bucketAt = (position: number, last: number) => (position >= last ? last : position > 0 ? position | 0 : 0);
