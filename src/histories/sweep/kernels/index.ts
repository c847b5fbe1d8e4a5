// Passes over a stretch of a batch's values, as they lie: a row for each history. A vector's lanes are four successive
// targets. Lanes past the last target read into the next row, and the host ignores them.

/** One target's sieve. It holds every severity so far from `low` to `high`. Twin: `SieveWord` in ../machine.ts. */
@unmanaged
class Sieve {
  low: f32;
  high: f32;
  below: u32;
  /** More than `room` means that the sieve has given up. */
  caught: u32;
  room: u32;
  severities: usize;
  indices: usize;
}

/** One target's sums. Twin: `SumField` in ../machine.ts. */
@unmanaged
class Sums {
  middle: f64;
  sum: f64;
  squares: f64;
}

const SIEVE_BYTES: u32 = offsetof<Sieve>();
const SUMS_BYTES: u32 = offsetof<Sums>();
const BUCKETS: u32 = 256;

const bucketCounts = memory.data(4 * BUCKETS, 16);
let targets: u32 = 0;
let values: usize = 0;
let signs: usize = 0;
let hits: usize = 0;

/** Zeroed memory, with slack at the end for the last vector of a loop. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes + 16);
}

/** Returns where the host is to put each stretch. */
export function prepare(targetCount: u32, signsAt: usize, mostRows: u32): usize {
  targets = targetCount;
  signs = signsAt;
  hits = allocate(4 * mostRows);
  values = allocate(4 * mostRows * targets);
  return values;
}

/** A field of four successive sieves. */
function ofFour(field: usize): v128 {
  return i32x4(
    load<i32>(field),
    load<i32>(field + SIEVE_BYTES),
    load<i32>(field + 2 * SIEVE_BYTES),
    load<i32>(field + 3 * SIEVE_BYTES),
  );
}

function giveUp(sieve: Sieve): void {
  sieve.caught = sieve.room + 1;
  sieve.high = NaN;
}

function keep(sieve: Sieve, severity: f32, index: u32): void {
  const place = sieve.caught++;
  if (place < sieve.room) {
    store<f32>(sieve.severities + 4 * place, severity);
    store<u32>(sieve.indices + 4 * place, index);
  } else giveUp(sieve);
}

/** Counts the severities below each target's sieve, and keeps those inside it. Rows are numbered from `firstIndex`. */
export function sift(sieves: usize, rows: u32, firstIndex: u32): void {
  const rowBytes = 4 * targets;
  const list = hits;
  for (let target: u32 = 0; target < targets; target += 4) {
    const four = sieves + target * SIEVE_BYTES;
    const column = values + 4 * target;
    const sign = v128.load(signs + 4 * target);
    const low = ofFour(four + offsetof<Sieve>('low'));
    const high = ofFour(four + offsetof<Sieve>('high'));
    let below = ofFour(four + offsetof<Sieve>('below'));
    let end = list;
    // Listing every row, and moving on only after a hit, spares a branch that cannot be predicted.
    for (let row: u32 = 0, at = column; row < rows; row++, at += rowBytes) {
      const severities = f32x4.mul(v128.load(at), sign);
      const isBelow = f32x4.lt(severities, low);
      below = i32x4.sub(below, isBelow);
      const lanes = i32x4.bitmask(v128.andnot(f32x4.le(severities, high), isBelow));
      store<u32>(end, (row << 4) | lanes);
      end += 4 * <u32>(lanes !== 0);
    }
    v128.store32_lane(four, below, 0, offsetof<Sieve>('below'));
    v128.store32_lane(four + SIEVE_BYTES, below, 1, offsetof<Sieve>('below'));
    v128.store32_lane(four + 2 * SIEVE_BYTES, below, 2, offsetof<Sieve>('below'));
    v128.store32_lane(four + 3 * SIEVE_BYTES, below, 3, offsetof<Sieve>('below'));

    for (let hit = list; hit < end; hit += 4) {
      const row = load<u32>(hit) >> 4;
      for (let lanes = load<u32>(hit) & 15; lanes !== 0; lanes &= lanes - 1) {
        const lane = ctz(lanes);
        const severity = load<f32>(column + row * rowBytes + 4 * lane) * load<f32>(signs + 4 * (target + lane));
        keep(changetype<Sieve>(four + lane * SIEVE_BYTES), severity, firstIndex + row);
      }
    }
  }
}

/** Never falls as the severity rises, so ties stay together. */
function bucketOf(severity: f32, least: f64, density: f64): u32 {
  return <i32>((<f64>severity - least) * density);
}

/**
 * Closes a sieve in on these places, in order of severity among the rows so far, to within a bucket. A place beyond
 * those rows leaves its side as it is. The catch keeps its order.
 */
export function narrow(sieve: Sieve, from: i32, to: i32): void {
  if (sieve.caught > sieve.room) return;
  const severities = sieve.severities;
  const indices = sieve.indices;
  const bytes: u32 = 4 * sieve.caught;
  let least = sieve.low;
  let most = sieve.high;
  if (least === -Infinity) least = outermost(sieve, -1);
  if (most === Infinity) most = outermost(sieve, 1);
  const density = <f64>(BUCKETS - 1) / (<f64>most - <f64>least);
  if (!(density > 0 && density < Infinity)) return;

  memory.fill(bucketCounts, 0, 4 * BUCKETS);
  for (let at: u32 = 0; at < bytes; at += 4) {
    const count = bucketCounts + 4 * bucketOf(load<f32>(severities + at), least, density);
    store<u32>(count, load<u32>(count) + 1);
  }
  let first: u32 = 0;
  let end: u32 = 0;
  let through = <i32>sieve.below;
  for (; end < BUCKETS && through <= to; end++) {
    through += load<i32>(bucketCounts + 4 * end);
    if (through > from) continue;
    first = end + 1;
    sieve.below = through;
  }

  let kept: u32 = 0;
  for (let at: u32 = 0; at < bytes; at += 4) {
    const severity = load<f32>(severities + at);
    store<f32>(severities + kept, severity);
    store<u32>(indices + kept, load<u32>(indices + at));
    kept += 4 * <u32>(bucketOf(severity, least, density) - first < end - first);
  }
  sieve.caught = kept / 4;
  if (first > 0) sieve.low = outermost(sieve, -1);
  if (through > to) sieve.high = outermost(sieve, 1);
  if (kept === 0) giveUp(sieve);
}

/** The least (-1) or the most (1) severe of a catch. */
function outermost(sieve: Sieve, side: f32): f32 {
  let most = f32x4.splat(-Infinity);
  for (let at = sieve.severities, end = at + 4 * sieve.caught; at < end; at += 4)
    most = f32x4.pmax(most, f32x4.mul(v128.load32_splat(at), f32x4.splat(side)));
  return side * f32x4.extract_lane(most, 0);
}

/** Adds up the severities' deviations from each target's middle, and their squares, row after row as a plain loop would. */
export function addUp(sums: usize, rows: u32): void {
  const rowBytes = 4 * targets;
  // A vector holds only two f64.
  for (let target: u32 = 0; target < targets; target += 2) {
    const one = changetype<Sums>(sums + target * SUMS_BYTES);
    const other = changetype<Sums>(sums + (target + 1) * SUMS_BYTES);
    const sign = v128.load(signs + 4 * target);
    const middle = f64x2(one.middle, other.middle);
    let sum = f64x2(one.sum, other.sum);
    let squares = f64x2(one.squares, other.squares);
    for (let row: u32 = 0, at = values + 4 * target; row < rows; row++, at += rowBytes) {
      const deviation = f64x2.sub(f64x2.promote_low_f32x4(f32x4.mul(v128.load64_zero(at), sign)), middle);
      sum = f64x2.add(sum, deviation);
      squares = f64x2.add(squares, f64x2.mul(deviation, deviation));
    }
    one.sum = f64x2.extract_lane(sum, 0);
    other.sum = f64x2.extract_lane(sum, 1);
    one.squares = f64x2.extract_lane(squares, 0);
    other.squares = f64x2.extract_lane(squares, 1);
  }
}
