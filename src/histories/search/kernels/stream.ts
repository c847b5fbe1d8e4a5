// Draws the loads in one node of the tree, from its parent. Twin of ../../stream/stream.ts, which defines this.
import { chanceWithin, exponential, lesser, reciprocal, uniformOf } from './arithmetic';
import { ask, askForStarts, CALL, DRAW_OPENING, DRAW_SIDE, drawAll, riseOf, wordsOf } from './draws';
import { Load, loadAt, Node, Side } from './loads';
import { firstOf, ROOT_LEVEL, run, stepsOf, TIMING_RENEWAL, TIMING_STEP } from './run';

const LEAST_HAZARD_BITS: i32 = (127 - 90) << 23;

function hazardOf(own: Load, upper: f32, lower: f32): f32 {
  return reinterpret<f32>(max(reinterpret<i32>(own.opens - (upper + lower) * 0.5), LEAST_HAZARD_BITS));
}

/** Four marks above the floors, from four uniform variables and the lowest bits of four words. */
function marksAbove(own: Load, node: Node, u: v128, words: v128): v128 {
  const rise = exponential(u);
  const upper = v128.load32_splat(changetype<usize>(node.side(0)));
  if (own.sides === 1) return f32x4.add(upper, rise);
  const lower = v128.load32_splat(changetype<usize>(node.side(1)));
  const alone = f32x4.add(lesser(upper, lower), f32x4.add(rise, rise));
  const shared = f32x4.add(f32x4.mul(f32x4.add(upper, lower), f32x4.splat(0.5)), rise);
  const isLow = v128.bitselect(i32x4.lt_s(lower, upper), words, i32x4.lt_s(alone, shared));
  return v128.or(lesser(alone, shared), i32x4.shl(isLow, 31));
}

/** `chance` is that of a start in one step. */
function renewalMarks(own: Load, node: Node, chance: f32, words: v128): v128 {
  const marks = marksAbove(own, node, f32x4.mul(uniformOf(words), f32x4.splat(chance)), words);
  const size = f32x4.abs(marks);
  return v128.or(v128.xor(marks, size), lesser(size, i32x4.splat(reinterpret<i32>(own.opens) - 1)));
}

/** Sets up a parent for the root, from which it inherits floors of zero that no step of a period holds. */
export function plantRoot(): void {
  for (let place: u32 = 0; place < run.loadCount; place++) ask(place * CALL, loadAt(place).nameHash, DRAW_OPENING);
  drawAll(run.loadCount * CALL, ROOT_LEVEL, 0);
  for (let place: u32 = 0; place < run.loadCount; place++) {
    const own = loadAt(place);
    const above = own.node(ROOT_LEVEL + 1);
    above.side(0).holder = above.side(1).holder = stepsOf(ROOT_LEVEL) - 1;
    above.lastSteps = i32x4.splat(stepsOf(ROOT_LEVEL));
    above.carried = own.opens;
    if (own.timing !== TIMING_RENEWAL) continue;
    const words = v128.load(wordsOf(place * CALL));
    above.carried = f32x4.extract_lane(renewalMarks(own, above, chanceWithin(hazardOf(own, 0, 0)), words), 0);
  }
}

function hidesMarks(own: Load, node: Node, first: i32): bool {
  return node.lastStep - own.spacing >= first;
}

/** Takes what the parent knows of this child, and asks for the child's draws. Returns the next free call. */
function inherit(own: Load, node: Node, first: i32, child: u32, call: u32): u32 {
  const parent = changetype<usize>(node.parent);
  const second = ask(call, own.nameHash, DRAW_SIDE, load<u8>(parent + child, offsetof<Side>('leads')));
  ask(second, own.nameHash, DRAW_SIDE + 1, load<u8>(parent + child, 16 + offsetof<Side>('leads')));
  const next = call + own.sides * CALL;
  if (own.timing === TIMING_STEP) return next;

  node.carried = load<f32>(parent + 4 * child, offsetof<Node>('carried'));
  node.lastMark = load<f32>(parent + 4 * child, offsetof<Node>('marks'));
  node.lastStep = load<i32>(parent + 4 * child, offsetof<Node>('lastSteps'));
  askForStarts(next, own.nameHash);
  // Pulses take two more calls and renewals four, which is twice their timing.
  return select<u32>(next + 2 * own.timing * CALL, call, hidesMarks(own, node, first));
}

/** The bits of a side's own floor. */
function risenFloor(own: Load, node: Node, above: Side, call: u32): i32 {
  return min(reinterpret<i32>(above.floor + riseOf(call) * node.mean), reinterpret<i32>(own.opens));
}

/** Keeps the parent's floor if its holder is one of the `span` steps from `first`. */
function settleSide(node: Node, side: u32, first: i32, span: i32, floor: i32, holder: i32, call: u32): void {
  const above = node.parent.side(side);
  const inherits = <u32>(above.holder - first) < <u32>span;
  store<i32>(changetype<usize>(node.side(side)), select<i32>(load<i32>(changetype<usize>(above)), floor, inherits));
  node.side(side).holder = select<i32>(above.holder, holder, inherits);
  node.side(side).leads = load<u64>(wordsOf(call));
}

function hiddenPlace(node: Node, call: u32): i32 {
  return <i32>((<u64>load<u32>(wordsOf(call), 12) * node.hidden) >> 32);
}

function drawStepSide(own: Load, node: Node, side: u32, first: i32, call: u32): void {
  const floor = risenFloor(own, node, node.parent.side(side), call);
  settleSide(node, side, first, node.hidden, floor, first + hiddenPlace(node, call), call);
}

/** `firstStart` is the node's first step at which an interval may start. */
function drawIntervalSide(own: Load, node: Node, side: u32, first: i32, firstStart: i32, call: u32): void {
  const floor = risenFloor(own, node, node.parent.side(side), call);
  const step = firstStart + own.spacing * hiddenPlace(node, call);
  // Its sign bit is set if the floor is held by a real start. Otherwise the holder is -1, for nowhere.
  const counts = (floor - reinterpret<i32>(own.opens)) & (step - node.lastStep);
  settleSide(node, side, first, node.lastStep - first, floor, step | ~(counts >> 31), call);
}

/** The first step of each of four children. */
export function childFirsts(level: u32, first: i32, four: u32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4.shl(four ? i32x4(4, 5, 6, 7) : i32x4(0, 1, 2, 3), 3 * level - 3));
}

/** Rounds down floats below 2^23. Adding that leaves a whole number in the low bits. */
function whole(x: v128): v128 {
  return v128.and(f32x4.add(f32x4.floor(x), f32x4.splat(0x800000)), i32x4.splat(0x7fffff));
}

/** Where a floor's holder is the last start of four children. A smaller mark wins a tie, by adding one to its step. */
function holderPrevails(side: Side, to: v128, steps: v128, marks: v128): v128 {
  const holder = i32x4.splat(side.holder);
  const rank = i32x4.sub(holder, i32x4.lt_s(f32x4.splat(side.floor), f32x4.abs(marks)));
  return v128.andnot(i32x4.gt_s(rank, steps), i32x4.gt_s(holder, to));
}

/** Writes the last starts of four children: the node's own last, the holder of a floor, or these fresh ones. */
function showStarts(own: Load, node: Node, four: u32, from: v128, to: v128, steps: v128, marks: v128): void {
  let prevails = holderPrevails(node.side(0), to, steps, marks);
  steps = v128.bitselect(i32x4.splat(node.side(0).holder), steps, prevails);
  marks = v128.bitselect(f32x4.splat(node.side(0).floor), marks, prevails);
  if (own.sides === 2) {
    prevails = holderPrevails(node.side(1), to, steps, marks);
    steps = v128.bitselect(i32x4.splat(node.side(1).holder), steps, prevails);
    marks = v128.bitselect(f32x4.neg(f32x4.splat(node.side(1).floor)), marks, prevails);
  }
  const isBefore = i32x4.gt_s(i32x4.splat(node.lastStep), to);
  steps = v128.bitselect(steps, i32x4.splat(node.lastStep), isBefore);
  const at = changetype<usize>(node) + 16 * four;
  v128.store(at, v128.or(steps, i32x4.lt_s(steps, from)), offsetof<Node>('lastSteps'));
  v128.store(at, v128.bitselect(marks, f32x4.splat(node.lastMark), isBefore), offsetof<Node>('marks'));
}

function drawPulseStarts(own: Load, node: Node, level: u32, first: i32, call: u32, four: u32): void {
  const from = childFirsts(level, first, four);
  const to = i32x4.add(from, i32x4.splat(stepsOf(level - 1) - 1));
  // Below 2^24 a quotient never rounds up to a whole number.
  const spacing = i32x4.splat(own.spacing);
  const steps = i32x4.mul(whole(f32x4.div(f32x4.convert_i32x4_s(to), f32x4.convert_i32x4_s(spacing))), spacing);
  const words = v128.load(wordsOf(call + four * CALL));
  showStarts(own, node, four, from, to, steps, marksAbove(own, node, uniformOf(words), words));
}

function drawRenewalStarts(own: Load, node: Node, level: u32, first: i32, call: u32, four: u32, chance: f32, meanGap: f32): void {
  const from = childFirsts(level, first, four);
  const to = i32x4.add(from, i32x4.splat(stepsOf(level - 1) - 1));
  const gaps = f32x4.mul(exponential(uniformOf(v128.load(wordsOf(call + (2 + four) * CALL)))), f32x4.splat(meanGap));
  const steps = i32x4.sub(to, whole(lesser(gaps, f32x4.splat(0x200000))));
  showStarts(own, node, four, from, to, steps, renewalMarks(own, node, chance, v128.load(wordsOf(call + four * CALL))));
}

/** Gives each of four children with no start the mark in force before it, and returns the last in every lane. */
function carryOn(node: Node, four: u32, before: v128): v128 {
  const at = changetype<usize>(node) + 16 * four;
  let empty = i32x4.shr_s(v128.load(at, offsetof<Node>('lastSteps')), 31);
  let marks = v128.bitselect(before, v128.load(at, offsetof<Node>('marks')), empty);
  marks = v128.bitselect(i32x4.shuffle(before, marks, 3, 4, 5, 6), marks, empty);
  empty = v128.and(empty, i32x4.shuffle(i32x4.splat(0), empty, 3, 4, 5, 6));
  marks = v128.bitselect(i32x4.shuffle(before, marks, 2, 3, 4, 5), marks, empty);
  v128.store(at, marks, offsetof<Node>('marks'));
  return i32x4.shuffle(marks, marks, 3, 3, 3, 3);
}

/** Four children of a node whose only start, if it has one, is its last. */
function showOnlyStart(node: Node, level: u32, first: i32, four: u32): void {
  const from = childFirsts(level, first, four);
  const holding = i32x4.splat(node.lastStep & -stepsOf(level - 1));
  const at = changetype<usize>(node) + 16 * four;
  v128.store(at, v128.or(i32x4.splat(node.lastStep), i32x4.ne(from, holding)), offsetof<Node>('lastSteps'));
  v128.store(at, v128.bitselect(f32x4.splat(node.carried), f32x4.splat(node.lastMark), i32x4.lt_s(from, holding)), offsetof<Node>('marks'));
}

function drawIntervals(own: Load, node: Node, level: u32, first: i32, call: u32): u32 {
  if (!hidesMarks(own, node, first)) {
    node.side(0).floor = node.side(1).floor = own.opens;
    if (level === 0) return call;
    showOnlyStart(node, level, first, 0);
    showOnlyStart(node, level, first, 1);
    return call;
  }

  const isRenewal = own.timing === TIMING_RENEWAL;
  const firstStart = isRenewal ? first : own.spacing * <i32>(<u32>(first + own.spacing - 1) / <u32>own.spacing);
  drawIntervalSide(own, node, 0, first, firstStart, call);
  if (own.sides === 2) drawIntervalSide(own, node, 1, first, firstStart, call + CALL);
  call += own.sides * CALL;
  if (isRenewal) {
    const hazard = hazardOf(own, node.side(0).floor, node.side(own.sides - 1).floor);
    const chance = chanceWithin(hazard), meanGap = reciprocal(hazard);
    drawRenewalStarts(own, node, level, first, call, 0, chance, meanGap);
    drawRenewalStarts(own, node, level, first, call, 1, chance, meanGap);
  } else {
    drawPulseStarts(own, node, level, first, call, 0);
    drawPulseStarts(own, node, level, first, call, 1);
  }
  if (i32x4.bitmask(v128.or(node.lastSteps, node._lastSteps)) !== 0) carryOn(node, 1, carryOn(node, 0, f32x4.splat(node.carried)));
  return call + 2 * own.timing * CALL;
}

/** Draws a set of loads in the node that starts at `first`. They must have been drawn in its parent. */
export function drawNode(level: u32, first: i32, loads: u64): void {
  let call: u32 = 0;
  for (let left = loads; left !== 0; left &= left - 1) {
    const own = loadAt(firstOf(left));
    call = inherit(own, own.node(level), first, (first >> (3 * level)) & 7, call);
  }
  drawAll(call, level, first);
  call = 0;
  for (let left = loads; left !== 0; left &= left - 1) {
    const own = loadAt(firstOf(left));
    const node = own.node(level);
    if (own.timing !== TIMING_STEP) {
      call = drawIntervals(own, node, level, first, call);
      continue;
    }
    drawStepSide(own, node, 0, first, call);
    if (own.sides === 2) drawStepSide(own, node, 1, first, call + CALL);
    call += own.sides * CALL;
  }
}
