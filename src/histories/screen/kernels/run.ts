// The run's data, which the host writes into this module's memory. Host counterpart: src/histories/screen/machine.ts.
// This folder is AssemblyScript, compiled to WebAssembly with SIMD by scripts/build.js.

export const WINDOW_STEPS: u32 = 12;
export const TILE_TARGETS: u32 = 32;

/** The fields of `StreamLoad` in ../layout.ts, then what the CPU remembers of the history in hand. */
@unmanaged
export class Load {
  nameHash: u32;
  column: u32;
  cellSteps: u32;
  blockCells: u32;
  gapSteps: u32;
  folded: u32;
  reversible: u32;
  seasonal: u32;
  gaps: u32;
  leads: u32;
  spans: u32;
  quantiles: u32;
  needs: u64;
  yields: u64;
  loadedHeads: u32;
  loadedRarity: u32;
  scored: u32;
  calendar: u32;

  /** The words of the last block drawn: a byte for each cell, then the word that placed its lead. */
  blockWords: v128;
  block: u32;
  lead: u32;
  /** Address of a byte for each block, or 0 where blocks are too many to draw in advance. */
  heads: usize;
  /** Addresses of a list of blocks drawn ahead and of their words, and how many of them have been used. */
  aheadBlocks: usize;
  aheadWords: usize;
  aheadTaken: u32;
  /** The last interval found starts here, and lasts at least to `knownUntil`. */
  start: u32;
  knownUntil: u32;
  /** The last cell drawn. Its `node` is negative if it is not loaded. */
  cell: u32;
  node: i32;
  fraction: f32;
  sign: f32;
}

@unmanaged
export class Run {
  seedLow: u32;
  seedHigh: u32;
  streamVersion: u32;
  steps: u32;
  windows: u32;
  loadCount: u32;
  permanentCount: u32;
  columns: u32;
  targets: u32;
  stride: u32;
  // Addresses: first of the host's inputs, then of its outputs. `contributions` is 0 where they are not wanted.
  tables: usize;
  packedLoads: usize;
  permanentColumns: usize;
  effects: usize;
  limits: usize;
  permanentIntensities: usize;
  values: usize;
  governingSteps: usize;
  contributions: usize;

  // The kernels' own.
  history: u32;
  loads: usize;
  /** The numbers from 0, a u32 for each page. */
  counting: usize;
  /** A u16 and a byte for each window. */
  windowRarities: usize;
  windowHeads: usize;
  /** An f32 for each variable load, and for each target. */
  intensities: usize;
  severities: usize;
  /** The offsets into a row of effects of the tiles that are not yet settled. */
  openTiles: usize;
  openTileCount: u32;
}

export const run = changetype<Run>(memory.data(offsetof<Run>(), 16));

export const LOAD_BYTES: u32 = (<u32>offsetof<Load>() + 15) & ~15;

export function loadAt(index: u32): Load {
  return changetype<Load>(run.loads + index * LOAD_BYTES);
}

export function wordAt(offset: u32): u32 {
  return load<u32>(run.tables + 4 * offset);
}

export function floatAt(offset: u32): f32 {
  return load<f32>(run.tables + 4 * offset);
}
