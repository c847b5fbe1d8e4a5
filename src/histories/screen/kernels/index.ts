// What the host calls: `allocate` and `prepare` once, then for each history `begin`, and `pass` until it returns 0.
import { reduceCandidate } from './reduce';
import { LOAD_BYTES, Load, loadAt, run, TILE_TARGETS, WINDOW_STEPS } from './run';
import { marksFrom, screenWindows } from './screen';
import { LEAST_SEVERITY, settleTiles } from './settle';
import { beginHistory, drawAhead, findIntensities, isAligned, pagesOf } from './stream';
import { candidateSteps } from './window';

/** Kept windows are visited in lists of about this many. */
const LIST_WINDOWS: u32 = 256;
const LIST_ROOM: u32 = LIST_WINDOWS + 36;
const listedWindows = memory.data(4 * LIST_ROOM, 16);

/** Zeroed memory, with slack at the end for the last vector of a loop. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes + 128);
}

/** Where the host writes the first fields of `Run`. */
export function runAddress(): usize {
  return changetype<usize>(run);
}

export function prepare(): void {
  const packedBytes = <u32>offsetof<Load>('blockWords');
  run.loads = allocate(run.loadCount * LOAD_BYTES);
  for (let l: u32 = 0; l < run.loadCount; l++) {
    const own = loadAt(l);
    memory.copy(changetype<usize>(own), run.packedLoads + l * packedBytes, packedBytes);
    if (pagesOf(own) > 0) own.heads = allocate(16 * pagesOf(own));
    own.aheadBlocks = allocate(4 * LIST_ROOM);
    own.aheadWords = allocate(16 * LIST_ROOM);
  }
  run.counting = allocate(4 * run.windows);
  for (let i: u32 = 0; i < run.windows + 4; i++) store<u32>(run.counting + 4 * i, i);
  run.windowRarities = allocate(2 * run.windows);
  run.windowHeads = allocate(run.windows);
  run.intensities = allocate(4 * run.loadCount);
  run.severities = allocate(4 * run.stride);
  run.openTiles = allocate((4 * run.stride) / TILE_TARGETS);
}

export function begin(history: u32): void {
  run.history = history;
  for (let l: u32 = 0; l < run.loadCount; l++) beginHistory(loadAt(l));
  screenWindows();
  run.openTileCount = (run.targets + TILE_TARGETS - 1) / TILE_TARGETS;
  for (let tile: u32 = 0; tile < run.openTileCount; tile++) store<u32>(run.openTiles + 4 * tile, 4 * TILE_TARGETS * tile);
}

function visitListed(count: u32, rarity: f32, openingWindows: u32): void {
  for (let l: u32 = 0; l < run.loadCount; l++) if (isAligned(loadAt(l))) drawAhead(loadAt(l), listedWindows, count);
  for (let i: u32 = 0; i < count; i++) {
    const window = load<u32>(listedWindows + 4 * i);
    for (let steps = candidateSteps(window, window < openingWindows ? 1 : rarity); steps !== 0; steps &= steps - 1) {
      const step = window * WINDOW_STEPS + ctz(steps);
      findIntensities(step);
      reduceCandidate(step);
    }
  }
}

/** Of the 32 windows from `first`, a bit for each that comes before this one. */
function bitsBefore(window: u32, first: u32): u32 {
  return <u32>(((<u64>1) << min<u32>(window - min(window, first), 32)) - 1);
}

/** Tries one setting of the screen on the open targets, and returns why any are still unsettled. */
export function pass(rarity: f32, openingWindows: u32): u32 {
  for (let tile: u32 = 0; tile < run.openTileCount; tile++) {
    const severities = run.severities + load<u32>(run.openTiles + 4 * tile);
    for (let i: u32 = 0; i < TILE_TARGETS; i++) store<f32>(severities + 4 * i, LEAST_SEVERITY);
  }
  let count: u32 = 0;
  for (let first: u32 = 0; first < run.windows; first += 32) {
    let marks = (marksFrom(first, rarity) | bitsBefore(openingWindows, first)) & bitsBefore(run.windows, first);
    const end = count + popcnt(marks);
    // Listing four at a time, wanted or not, spares a branch that cannot be predicted.
    do {
      for (let i: u32 = 0; i < 4; i++, marks &= marks - 1) store<u32>(listedWindows + 4 * count++, first + ctz(marks));
    } while (marks !== 0);
    count = end;
    if (count < LIST_WINDOWS && first + 32 < run.windows) continue;
    visitListed(count, rarity, openingWindows);
    count = 0;
  }
  return settleTiles(openingWindows);
}
