// What the host calls: `allocate` and `prepare` once, then for each history `begin`, and `pass` until it returns 0.
import { reduceCandidate } from './reduce';
import { LOAD_BYTES, Load, loadAt, run, TILE_TARGETS, WINDOW_STEPS } from './run';
import { marksFrom, screenWindows } from './screen';
import { LEAST_SEVERITY, settleTiles } from './settle';
import { beginHistory, findIntensities, pagesOf } from './stream';
import { candidateSteps } from './window';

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
  }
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

function visit(window: u32, rarity: f32): void {
  for (let steps = candidateSteps(window, rarity); steps !== 0; steps &= steps - 1) {
    const step = window * WINDOW_STEPS + ctz(steps);
    findIntensities(step);
    reduceCandidate(step);
  }
}

/** Tries one setting of the screen on the open targets, and returns why any are still unsettled. */
export function pass(rarity: f32, openingWindows: u32): u32 {
  for (let tile: u32 = 0; tile < run.openTileCount; tile++) {
    const severities = run.severities + load<u32>(run.openTiles + 4 * tile);
    for (let i: u32 = 0; i < TILE_TARGETS; i++) store<f32>(severities + 4 * i, LEAST_SEVERITY);
  }
  for (let window: u32 = 0; window < openingWindows; window++) visit(window, 1);
  for (let first = openingWindows; first < run.windows; first += 32) {
    for (let marks = marksFrom(first, rarity); marks !== 0; marks &= marks - 1) {
      if (first + ctz(marks) < run.windows) visit(first + ctz(marks), rarity);
    }
  }
  return settleTiles(openingWindows);
}
