// Proves each target's leader to be the lifetime's extreme, and completes its result.
import { loadAt, run, TILE_TARGETS, WINDOW_STEPS } from './run';
import { findIntensities } from './stream';

/** As `Unsettled` in src/histories/screen/ladder.ts. */
const BELOW_BOUND: u32 = 1;
const BELOW_CEILING: u32 = 2;

export const LEAST_SEVERITY: f32 = -3.2e38;

function f32At(array: usize, index: u32): f32 {
  return load<f32>(array + 4 * index);
}

function effectOn(target: u32, row: u32): f32 {
  return f32At(run.effects, row * run.stride + target);
}

/** Whether every load is as adverse at this step as it can be at any step that was dropped. */
function atCeiling(target: u32, step: u32): bool {
  findIntensities(step);
  for (let l: u32 = 0; l < run.loadCount; l++) {
    const effect = effectOn(target, l);
    const intensity = f32At(run.intensities, l);
    if (effect < 0 && intensity > f32At(run.limits, run.targets + 2 * l)) return false;
    if (effect > 0 && intensity < f32At(run.limits, run.targets + 2 * l + 1)) return false;
  }
  return true;
}

function complete(target: u32, step: u32): void {
  const direction = effectOn(target, run.loadCount + run.permanentCount);
  const contributions = run.contributions + 4 * target * run.columns;
  if (run.contributions !== 0) {
    findIntensities(step);
    for (let l: u32 = 0; l < run.loadCount; l++) {
      store<f32>(contributions + 4 * loadAt(l).column, direction * effectOn(target, l) * f32At(run.intensities, l));
    }
  }
  let severity = f32At(run.severities, target);
  for (let p: u32 = 0; p < run.permanentCount; p++) {
    const part = effectOn(target, run.loadCount + p) * f32At(run.permanentIntensities, p);
    severity += part;
    if (run.contributions !== 0) store<f32>(contributions + 4 * load<u32>(run.permanentColumns + 4 * p), direction * part);
  }
  store<f32>(run.values + 4 * target, severity === 0 ? 0 : direction * severity);
}

function settleTarget(target: u32, openingWindows: u32): u32 {
  const severity = f32At(run.severities, target);
  const step = load<u32>(run.governingSteps + 4 * target);
  const inOpening = severity > LEAST_SEVERITY && step < WINDOW_STEPS * openingWindows;
  if (severity > f32At(run.limits, target) || (inOpening && atCeiling(target, step))) {
    complete(target, step);
    return 0;
  }
  return effectOn(target, run.loadCount + run.permanentCount + 1) !== 0 ? BELOW_CEILING : BELOW_BOUND;
}

/** Closes the tiles whose targets are all settled, and returns why the others are not. */
export function settleTiles(openingWindows: u32): u32 {
  let allReasons: u32 = 0;
  let stillOpen: u32 = 0;
  for (let tile: u32 = 0; tile < run.openTileCount; tile++) {
    const offset = load<u32>(run.openTiles + 4 * tile);
    let reasons: u32 = 0;
    for (let target = offset / 4; target < min(offset / 4 + TILE_TARGETS, run.targets); target++) {
      reasons |= settleTarget(target, openingWindows);
    }
    if (reasons !== 0) store<u32>(run.openTiles + 4 * stillOpen++, offset);
    allReasons |= reasons;
  }
  run.openTileCount = stillOpen;
  return allReasons;
}
