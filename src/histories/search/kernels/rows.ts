// The targets, and the lists of those that a node may still matter to.
import { intensityAt } from './intensities';
import { Load, loadAt } from './loads';
import { allocate, firstOf, hasLoad, ROOT_LEVEL, run } from './run';

/** After these fields comes a term for each load: the size of its effect, and the address of the bounds that it takes. */
@unmanaged
export class Row {
  /** The severity to beat, from variable loads alone, and the step that gave it. */
  best: f32;
  step: u32;
  /** A bit for each load that moves it, or that such a load depends on. */
  feels: u64;
}
const TERM_BYTES: usize = 8;

/** For each set of four lanes, the swizzle that moves them to the front. */
const packings = memory.data(16 * 16, 16);

export function rowAt(target: u32): Row {
  return changetype<Row>(run.rows + target * run.rowBytes);
}

/** Signed so that higher is more severe. The permanent loads follow the variable ones. */
export function effectOn(target: u32, place: u32): f32 {
  return load<f32>(run.effects + 4 * (target * (run.loadCount + run.permanentCount) + place));
}

/** A level's list is of rows' addresses. Once it is tested, each has a word of children's bits `listBytes` on. */
function listAt(level: u32): usize {
  return run.lists + 2 * level * run.listBytes;
}

/** A load and all that it depends on. */
function withDependencies(place: u32): u64 {
  let loads = (<u64>1) << place;
  for (let other = place + 1; other-- > 0; ) {
    if (hasLoad(loads, other)) loads |= loadAt(other).needs | loadAt(other).yields;
  }
  return loads;
}

function termOf(place: u32): usize {
  return offsetof<Row>() + TERM_BYTES * place;
}

export function prepareRows(): void {
  run.rowBytes = <u32>termOf(run.loadCount);
  run.rows = allocate(run.targets * run.rowBytes);
  run.listBytes = 16 * (run.targets / 4 + 2);
  run.lists = allocate(2 * (ROOT_LEVEL + 1) * run.listBytes);
  for (let place: u32 = 0; place < run.loadCount; place++) {
    const loads = withDependencies(place);
    for (let target: u32 = 0; target < run.targets; target++) {
      const effect = effectOn(target, place);
      const term = changetype<usize>(rowAt(target)) + termOf(place);
      store<f32>(term, abs(effect));
      store<usize>(term, changetype<usize>(loadAt(place)) + (effect < 0 ? offsetof<Load>('negatedLows') : offsetof<Load>('highs')), 4);
      if (effect !== 0) rowAt(target).feels |= loads;
    }
  }
  for (let target: u32 = 0; target < run.targets; target++) store<Row>(listAt(run.topLevel) + 4 * target, rowAt(target));
  for (let lanes: u32 = 0; lanes < 16; lanes++) {
    for (let left = lanes, at = packings + 16 * lanes; left !== 0; left &= left - 1, at += 4) {
      store<u32>(at, 0x03020100 + 0x04040404 * ctz(left));
    }
  }
}

/** Lists at a level the rows of the level above that need this child. Returns how many there are. */
export function inheritRows(level: u32, count: u32, child: u32): u32 {
  const list = listAt(level), apart = run.listBytes;
  const bit = i32x4.splat(1 << child);
  let end = list;
  for (let at = listAt(level + 1), last = at + 4 * count; at < last; at += 16) {
    const lanes = i32x4.bitmask(i32x4.eq(v128.and(v128.load(at + apart), bit), bit));
    v128.store(end, i8x16.swizzle(v128.load(at), v128.load(16 * lanes, packings)));
    end += 4 * popcnt(lanes);
  }
  return <u32>(end - list) >> 2;
}

export function feltBy(level: u32, count: u32): u64 {
  let loads: u64 = 0;
  for (let at = listAt(level), end = at + 4 * count; at < end; at += 4) loads |= load<Row>(at).feels;
  return loads;
}

/** The offsets in a row of the terms of the loads that may act. */
const terms = memory.data(4 * 65, 16);

function early(term: usize): v128 {
  return f32x4.mul(v128.load32_splat(term), v128.load(load<usize>(term, 4)));
}

function late(term: usize): v128 {
  return f32x4.mul(v128.load32_splat(term), v128.load(load<usize>(term, 4), 16));
}

/** The first `held` terms stay in registers. If there are `more`, a loop takes the rest. */
function testWith(level: u32, count: u32, held: u32, more: bool, termsEnd: usize): u32 {
  const first = load<usize>(terms), second = load<usize>(terms, 4), third = load<usize>(terms, 8), fourth = load<usize>(terms, 12);
  const apart = run.listBytes;
  let needed: u32 = 0;
  let at = listAt(level);
  for (const end = at + 4 * count; at < end; at += 4) {
    const row = load<usize>(at);
    let a = f32x4.splat(0), b = a;
    if (held > 0) { a = early(row + first); b = late(row + first); }
    if (held > 1) { a = f32x4.add(a, early(row + second)); b = f32x4.add(b, late(row + second)); }
    if (held > 2) { a = f32x4.add(a, early(row + third)); b = f32x4.add(b, late(row + third)); }
    if (held > 3) { a = f32x4.add(a, early(row + fourth)); b = f32x4.add(b, late(row + fourth)); }
    if (more) {
      for (let term = terms + 4 * held; term < termsEnd; term += 4) {
        const own = row + load<usize>(term);
        a = f32x4.add(a, early(own)); b = f32x4.add(b, late(own));
      }
    }
    const best = v128.load32_splat(row);
    const children = i32x4.bitmask(f32x4.gt(a, best)) | (i32x4.bitmask(f32x4.gt(b, best)) << 4);
    store<u32>(at + apart, children);
    needed |= children;
  }
  v128.store(at + apart, i32x4.splat(0));
  return needed;
}

/** Notes for each row of a level's list the children whose bounds beat its best, and returns all such children. */
export function testRows(level: u32, count: u32, loads: u64): u32 {
  let end = terms;
  for (let left = loads; left !== 0; left &= left - 1) {
    store<usize>(end, termOf(firstOf(left)));
    end += 4 * <usize>(loadAt(firstOf(left)).node(level).may !== 0);
  }
  switch (<u32>(end - terms) >> 2) {
    case 0: return inline.always(testWith(level, count, 0, false, end));
    case 1: return inline.always(testWith(level, count, 1, false, end));
    case 2: return inline.always(testWith(level, count, 2, false, end));
    case 3: return inline.always(testWith(level, count, 3, false, end));
    case 4: return inline.always(testWith(level, count, 4, false, end));
    default: return inline.always(testWith(level, count, 4, true, end));
  }
}

/** Puts a load's one value where its bounds are kept, in the lane of this child. */
export function setValue(place: u32, child: u32, high: f32, low: f32): void {
  const at = changetype<usize>(loadAt(place)) + 4 * child;
  store<f32>(at, high, offsetof<Load>('highs'));
  store<f32>(at, -low, offsetof<Load>('negatedLows'));
}

/** Lifts every row's best to just below its greatest severity in any lane, which the search will then find again. */
export function raiseRows(): void {
  for (let target: u32 = 0; target < run.targets; target++) {
    const row = changetype<usize>(rowAt(target));
    let a = f32x4.splat(0), b = a;
    for (let term = row + termOf(0), end = row + run.rowBytes; term < end; term += TERM_BYTES) {
      a = f32x4.add(a, early(term)); b = f32x4.add(b, late(term));
    }
    a = f32x4.pmax(a, b);
    a = f32x4.pmax(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
    a = f32x4.pmax(a, i32x4.shuffle(a, a, 1, 0, 3, 2));
    const below = f32x4.sub(a, f32x4.add(f32x4.mul(f32x4.abs(a), f32x4.splat(1e-6)), f32x4.splat(1e-30)));
    v128.store32_lane(row, f32x4.pmax(v128.load32_zero(row), below), 0);
  }
}

/** Makes a step the best of each row of level 0 that it beats. Steps come in order, so a tie keeps the earlier one. */
export function promoteRows(count: u32, acting: u64, step: i32): void {
  for (let left = acting; left !== 0; left &= left - 1) setValue(firstOf(left), 0, intensityAt(firstOf(left)), intensityAt(firstOf(left)));
  for (let at = listAt(0), end = at + 4 * count; at < end; at += 4) {
    const row = load<Row>(at);
    // Summed in the order of the bounds, so that rounding never lifts a severity above them.
    let severity: f32 = 0;
    for (let left = acting; left !== 0; left &= left - 1) {
      const term = changetype<usize>(row) + termOf(firstOf(left));
      severity += load<f32>(term) * load<f32>(load<usize>(term, 4));
    }
    if (!(severity > row.best)) continue;
    row.best = severity;
    row.step = step;
  }
}
