// Which steps of a marked window are candidates.
import { Load, loadAt, run, WINDOW_STEPS } from './run';
import { blockOf, cellAt, cellByte, drawBlock, headOf, monthOf } from './stream';

const ALL_STEPS: u32 = (1 << WINDOW_STEPS) - 1;
const ONE: u32 = 65536;

/** One load's rarity at each step, in 65,536ths. */
const ownRarities = memory.data(4 * 16, 16);

function changesOf(starts: u32, loaded: u32): u32 {
  return starts & (loaded | (loaded << 1) | 1);
}

/** Stores four cells' rarities, and returns a bit for each that may be loaded. */
function weighQuad(own: Load, head: u32, bytes: v128, quad: u32): u32 {
  const ofLead = i32x4.add(i32x4.splat(256 * head), bytes);
  const ofOthers = i32x4.add(i32x4.splat(256 * head), i32x4.mul(bytes, i32x4.splat(256 * WINDOW_STEPS - head)));
  const isLead = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(own.lead - 4 * quad));
  const least = v128.bitselect(ofLead, ofOthers, isLead);
  const empty = i32x4.ge_s(least, i32x4.splat(own.loadedRarity));
  v128.store(ownRarities + 16 * quad, i32x4.min_u(v128.or(least, empty), i32x4.splat(ONE)));
  return (i32x4.bitmask(empty) ^ 0xf) << (4 * quad);
}

function singleStepWindow(own: Load, window: u32, head: u32): u32 {
  drawBlock(own, window, head);
  const low = i16x8.extend_low_i8x16_u(own.blockWords);
  const high = i16x8.extend_high_i8x16_u(own.blockWords);
  const loaded =
    weighQuad(own, head, i32x4.extend_low_i16x8_u(low), 0) |
    weighQuad(own, head, i32x4.extend_high_i16x8_u(low), 1) |
    weighQuad(own, head, i32x4.extend_low_i16x8_u(high), 2);
  return changesOf(ALL_STEPS, loaded);
}

/** A lower bound on a cell's uncapped rarity. */
function leastRarity(own: Load, cell: u32): u32 {
  const block = blockOf(own, cell);
  const head = headOf(own, block);
  if (head >= own.loadedHeads) return own.loadedRarity;
  drawBlock(own, block, head);
  const position = cell - block * own.blockCells;
  return 256 * head + cellByte(own, position) * (position === own.lead ? 1 : 256 * own.blockCells - head);
}

function intervalWindow(own: Load, window: u32): u32 {
  const first = window * WINDOW_STEPS;
  let starts: u32 = 0;
  let loaded: u32 = 0;
  for (let end = first + WINDOW_STEPS; end > first; ) {
    const cell = cellAt(own, end - 1);
    const start = cell * own.cellSteps;
    const least = leastRarity(own, cell);
    const isLoaded = least < own.loadedRarity;
    const rarity = i32x4.splat(isLoaded ? min(least, ONE) : ONE);

    // Earlier intervals overwrite the steps that are theirs.
    const steps = i32x4.splat(end - first);
    fillWhere(ownRarities, rarity, i32x4.lt_s(i32x4(0, 1, 2, 3), steps));
    fillWhere(ownRarities + 16, rarity, i32x4.lt_s(i32x4(4, 5, 6, 7), steps));
    fillWhere(ownRarities + 32, rarity, i32x4.lt_s(i32x4(8, 9, 10, 11), steps));
    const beforeEnd: u32 = (1 << (end - first)) - 1;
    loaded = isLoaded ? loaded | beforeEnd : loaded & ~beforeEnd;
    if (start >= first) starts |= 1 << (start - first);
    end = start;
  }
  return changesOf(starts, loaded);
}

function fillWhere(address: usize, value: v128, lanes: v128): void {
  v128.store(address, v128.bitselect(value, v128.load(address), lanes));
}

function monthStarts(own: Load, first: u32): u32 {
  let starts: u32 = 0;
  for (let step = max<u32>(first, 1); step < first + WINDOW_STEPS; step++) {
    starts |= (<u32>(monthOf(own, step) !== monthOf(own, step - 1))) << (step - first);
  }
  return starts;
}

function timesOwn(rarities: v128, quad: u32): v128 {
  const own = f32x4.convert_i32x4_s(v128.load(ownRarities + 16 * quad));
  return f32x4.mul(rarities, f32x4.mul(own, f32x4.splat(1 / <f32>ONE)));
}

/** A bit for each step that is at most this rare and at which a load may change. */
export function candidateSteps(window: u32, rarity: f32): u32 {
  let early = f32x4.splat(1);
  let middle = early;
  let late = early;
  let changes: u32 = 0;
  for (let l: u32 = 0; l < run.loadCount; l++) {
    const own = loadAt(l);
    if (own.seasonal) changes |= monthStarts(own, window * WINDOW_STEPS);
    if (own.gapSteps === 0 && own.cellSteps === 1) {
      const head = headOf(own, window);
      changes |= 1;
      if (head >= own.loadedHeads) continue;
      changes |= singleStepWindow(own, window, head);
    } else {
      changes |= intervalWindow(own, window);
    }
    if (!own.scored) continue;
    early = timesOwn(early, 0);
    middle = timesOwn(middle, 1);
    late = timesOwn(late, 2);
  }

  const limit = f32x4.splat(rarity);
  const rare =
    i32x4.bitmask(f32x4.le(early, limit)) |
    (i32x4.bitmask(f32x4.le(middle, limit)) << 4) |
    (i32x4.bitmask(f32x4.le(late, limit)) << 8);
  const inPeriod: u32 = (1 << min(run.steps - window * WINDOW_STEPS, WINDOW_STEPS)) - 1;
  return rare & changes & inPeriod;
}
