// Passes over a stretch of a batch's values, as they lie: a row for each history. A vector's lanes are four successive
// targets. Lanes past the last target read into the next row, and the host ignores them.

/** One target's sieve. Twin: `SieveWord` in ../machine.ts. */
@unmanaged
class Sieve {
  low: f32;
  high: f32;
  below: u32;
  /** How many fell in [low, high]. More than `room` means that the sieve overflowed and gave up. */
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
const BUCKETS: u32 = 1024;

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

function keep(sieve: Sieve, severity: f32, index: u32): void {
  const place = sieve.caught++;
  if (place < sieve.room) {
    store<f32>(sieve.severities + 4 * place, severity);
    store<u32>(sieve.indices + 4 * place, index);
  } else sieve.high = NaN;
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
function bucketOf(severity: f32, least: f32, density: f32): i32 {
  const position = f32x4.pmin(f32x4.splat(<f32>(BUCKETS - 1)), f32x4.splat((severity - least) * density));
  return i32x4.extract_lane(i32x4.trunc_sat_f32x4_s(position), 0);
}

/** Drops most of a catch that lies outside these places, in order of severity among all rows. The rest keeps its order. */
export function narrow(sieve: Sieve, from: u32, to: u32): void {
  const severities = sieve.severities;
  const indices = sieve.indices;
  const bytes: u32 = 4 * sieve.caught;
  let least = sieve.low;
  let most = sieve.high;
  if (!isFinite(most - least)) {
    least = Infinity;
    most = -Infinity;
    for (let at: u32 = 0; at < bytes; at += 4) {
      least = min(least, load<f32>(severities + at));
      most = max(most, load<f32>(severities + at));
    }
  }
  const density = <f32>BUCKETS / (most - least);
  if (!(density > 0 && isFinite(density))) return;

  memory.fill(bucketCounts, 0, 4 * BUCKETS);
  for (let at: u32 = 0; at < bytes; at += 4) {
    const count = bucketCounts + 4 * bucketOf(load<f32>(severities + at), least, density);
    store<u32>(count, load<u32>(count) + 1);
  }
  let first: u32 = 0;
  let end: u32 = 0;
  for (let through = sieve.below; end < BUCKETS && through <= to; end++) {
    through += load<u32>(bucketCounts + 4 * end);
    if (through > from) continue;
    first = end + 1;
    sieve.below = through;
  }

  let kept: u32 = 0;
  for (let at: u32 = 0; at < bytes; at += 4) {
    const severity = load<f32>(severities + at);
    store<f32>(severities + kept, severity);
    store<u32>(indices + kept, load<u32>(indices + at));
    kept += 4 * <u32>(<u32>bucketOf(severity, least, density) - first < end - first);
  }
  sieve.caught = kept / 4;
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
