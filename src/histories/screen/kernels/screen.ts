// Bounds every window's rarity from the blocks' heads alone.
import { Load, loadAt, run, WINDOW_STEPS } from './run';
import { blockOf, cellAt, headOf, isAligned } from './stream';

/** Rarities are 15-bit fractions here. */
const ONE: i16 = 0x7fff;

/** Gives each window the smallest head among the blocks in use that touch it. */
function overlappingHeads(own: Load): usize {
  const heads = run.windowHeads;
  memory.fill(heads, 0xff, run.windows);
  // A renewal interval may run on into the first steps of the next block in use.
  const overhang = <u32>(own.gapSteps !== 0 && own.blockCells > 1);
  for (let end = run.steps; end > 0; ) {
    const block = blockOf(own, cellAt(own, end - 1));
    const head = headOf(own, block);
    const start = block * own.blockCells * own.cellSteps;
    for (let window = start / WINDOW_STEPS; window * WINDOW_STEPS < end + overhang; window++) {
      store<u8>(heads + window, min<u32>(load<u8>(heads + window), head));
    }
    end = start;
  }
  return heads;
}

function multiplyIn(heads: usize, loadedHeads: u32): void {
  const lastLoaded = i8x16.splat(<i8>(loadedHeads - 1));
  let out = run.windowRarities;
  for (const end = heads + run.windows; heads < end; heads += 16, out += 32) {
    const bytes = v128.load(heads);
    const empty = i8x16.gt_u(bytes, lastLoaded);
    // An empty block's factor is 0x7fff, which leaves a rarity as it is.
    const filled = v128.or(bytes, empty);
    const low = i16x8.shr_u(i8x16.shuffle(empty, filled, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), 1);
    const high = i16x8.shr_u(i8x16.shuffle(empty, filled, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 1);
    v128.store(out, i16x8.q15mulr_sat_s(v128.load(out), low));
    v128.store(out, i16x8.q15mulr_sat_s(v128.load(out, 16), high), 16);
  }
}

export function screenWindows(): void {
  for (let window: u32 = 0; window < run.windows + 32; window += 8) {
    v128.store(run.windowRarities + 2 * window, i16x8.splat(ONE));
  }
  for (let l: u32 = 0; l < run.loadCount; l++) {
    const own = loadAt(l);
    if (!own.scored || own.loadedHeads === 0) continue;
    multiplyIn(isAligned(own) ? own.heads : overlappingHeads(own), own.loadedHeads);
  }
}

/** A bit for each of the 32 windows from `first` that may hold a step of this rarity. */
export function marksFrom(first: u32, rarity: f32): u32 {
  // Each product may have been rounded up by half a unit.
  const above = i16x8.splat(<i16>min<i32>(<i32>(rarity * 32768 + 0.5 * <f32>run.loadCount) + 1, ONE));
  const at = run.windowRarities + 2 * first;
  const low = i8x16.narrow_i16x8_s(i16x8.lt_s(v128.load(at), above), i16x8.lt_s(v128.load(at, 16), above));
  const high = i8x16.narrow_i16x8_s(i16x8.lt_s(v128.load(at, 32), above), i16x8.lt_s(v128.load(at, 48), above));
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}
