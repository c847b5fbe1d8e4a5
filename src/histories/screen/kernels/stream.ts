// Twin of src/histories/screen/stream.ts. Each load remembers its last block, interval and cell, since steps come in order.
import { floatAt, Load, loadAt, run, WINDOW_STEPS, wordAt } from './run';
import { threefry, threefryMany } from './threefry';

const DRAW_PAGE: u32 = 0;
const DRAW_BLOCK: u32 = 1;
const DRAW_CELL: u32 = 2;
const DRAW_GAP: u32 = 3;

const NONE: u32 = 0xffffffff;
const TAIL_NODES: u32 = 63 * 128 + 2;
const SMALLEST_TAIL: f32 = 5.421010862427522e-20; // 2^-64
const WORD: f32 = 2.3283064365386963e-10; // 2^-32

const page = memory.data(16, 16);

function draw(own: Load, index: u32, kind: u32, repeat: u32): v128 {
  return threefry(run.history, index, kind, repeat, run.seedLow, run.seedHigh, own.nameHash, run.streamVersion);
}

function drawMany(own: Load, out: usize, indices: usize, count: u32, kind: u32): void {
  threefryMany(out, indices, count, run.history, kind, run.seedLow, run.seedHigh, own.nameHash, run.streamVersion);
}

/** Pages of heads that a load draws in advance. A renewal load with a block for each step uses too few of them. */
export function pagesOf(own: Load): u32 {
  if (own.gapSteps !== 0 && own.blockCells === 1) return 0;
  return (run.steps + 12) / (16 * own.cellSteps * own.blockCells) + 1;
}

export function beginHistory(own: Load): void {
  own.block = NONE;
  own.cell = NONE;
  own.start = NONE;
  store<u32>(own.aheadBlocks + 4 * own.aheadTaken, NONE);
  drawMany(own, own.heads, run.counting, pagesOf(own), DRAW_PAGE);
}

/** Whether each of the load's blocks is one window. */
export function isAligned(own: Load): bool {
  return own.gapSteps === 0 && own.cellSteps * own.blockCells === WINDOW_STEPS;
}

/** Draws together the blocks that a visit to these windows will ask for one by one. */
export function drawAhead(own: Load, windows: usize, count: u32): void {
  let listed: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const window = load<u32>(windows + 4 * i);
    store<u32>(own.aheadBlocks + 4 * listed, window);
    listed += <u32>(<u32>load<u8>(own.heads + window) < own.loadedHeads);
  }
  store<u32>(own.aheadBlocks + 4 * listed, NONE);
  drawMany(own, own.aheadWords, own.aheadBlocks, listed, DRAW_BLOCK);
  own.aheadTaken = 0;
  own.block = NONE;
}

export function headOf(own: Load, block: u32): u32 {
  if (own.heads !== 0) return load<u8>(own.heads + block);
  v128.store(page, draw(own, block >> 4, DRAW_PAGE, 0));
  return load<u8>(page + (block & 15));
}

export function drawBlock(own: Load, block: u32, head: u32): void {
  if (own.block === block) return;
  const isAhead = load<u32>(own.aheadBlocks + 4 * own.aheadTaken) === block;
  const words = isAhead ? v128.load(own.aheadWords + 16 * own.aheadTaken++) : draw(own, block, DRAW_BLOCK, 0);
  const word = <u32>i32x4.extract_lane(words, 3);
  // Early positions are a little likelier than late ones, so the uniform guess is right or too high.
  let lead = (((word >> 16) + 1) * own.blockCells - 1) >> 16;
  while (word < wordAt(own.leads + head * own.blockCells + lead)) lead--;
  own.block = block;
  own.blockWords = words;
  own.lead = lead;
}

/** The top byte of a cell of the block last drawn. */
export function cellByte(own: Load, position: u32): u32 {
  return load<u8>(changetype<usize>(own) + position, offsetof<Load>('blockWords'));
}

export function monthOf(own: Load, step: u32): u32 {
  return load<u8>(run.tables + 4 * own.calendar + step);
}

function quietSteps(own: Load, word: u32): u32 {
  let quiet: u32 = 0;
  for (let stride = own.gapSteps >> 1; stride > 0; stride >>= 1) {
    quiet += select<u32>(stride, 0, word < wordAt(own.gaps + quiet + stride - 1));
  }
  return quiet + <u32>(word < wordAt(own.gaps + quiet));
}

function findRenewal(own: Load, step: u32): void {
  let stretch = step / own.gapSteps;
  own.knownUntil = (stretch + 1) * own.gapSteps;
  own.start = 0;
  do {
    let left = own.gapSteps;
    for (let draws: u32 = 0; ; draws++) {
      const gap: u32 = 1 + quietSteps(own, i32x4.extract_lane(draw(own, stretch, DRAW_GAP, draws), 0));
      if (gap > left) break;
      left -= gap;
      const start = stretch * own.gapSteps + left;
      if (start <= step) {
        own.start = start;
        return;
      }
      own.knownUntil = start;
    }
  } while (stretch-- > 0);
}

/** The cell of the interval that holds this step. The interval starts at the cell times `cellSteps`. */
export function cellAt(own: Load, step: u32): u32 {
  if (own.gapSteps === 0) return own.cellSteps === 1 ? step : step / own.cellSteps;
  if (step < own.start || step >= own.knownUntil) findRenewal(own, step);
  return own.start;
}

/** Division by a constant is several times faster, and these two sizes are the usual ones. */
export function blockOf(own: Load, cell: u32): u32 {
  return own.blockCells === 1 ? cell : own.blockCells === 12 ? cell / 12 : cell / own.blockCells;
}

function drawCell(own: Load, cell: u32): void {
  own.cell = cell;
  own.node = -1;
  const block = blockOf(own, cell);
  const head = headOf(own, block);
  if (head >= own.loadedHeads) return;

  drawBlock(own, block, head);
  const position = cell - block * own.blockCells;
  const span = own.spans + 4 * (3 * head + <u32>(position >= own.lead) + <u32>(position > own.lead));
  const loadedBelow = wordAt(span);
  let whole = cellByte(own, position) << 23;
  if (whole >= loadedBelow) return;
  const words = draw(own, cell, DRAW_CELL, 0);
  whole |= <u32>i32x4.extract_lane(words, 0) >> 9;
  if (whole >= loadedBelow) return;

  const fine = <u32>i32x4.extract_lane(words, 1);
  const flips = <u32>i32x4.extract_lane(words, 2);
  const width = floatAt(span + 2) / <f32>loadedBelow;
  const rank = floatAt(span + 1) + width * (<f32>whole + (<f32>fine + 0.5) * WORD);
  const rest = floatAt(span + 3) + width * (<f32>(loadedBelow - 1 - whole) + (<f32>~fine + 0.5) * WORD);
  // Positive floats order as their bits do, and integers choose without a branch.
  const rankBits = reinterpret<u32>(rank);
  const restBits = reinterpret<u32>(rest);
  const tailBits = own.folded ? reinterpret<u32>(rank * 0.5) : min(rankBits, restBits);
  const low = own.folded ? (flips >> 1) & 1 : <u32>(restBits < rankBits);
  const smallest = reinterpret<u32>(SMALLEST_TAIL);
  const bits = min(max(tailBits, smallest), reinterpret<u32>(<f32>0.5)) - smallest;
  own.node = low * TAIL_NODES + (bits >> 16);
  own.fraction = <f32>(<i32>bits & 0xffff) / 65536;
  own.sign = reinterpret<f32>(reinterpret<u32>(<f32>1) | ((flips & own.reversible) << 31));
}

/** Fills `run.intensities` for one step. */
export function findIntensities(step: u32): void {
  let acting: u64 = 0;
  for (let l: u32 = 0; l < run.loadCount; l++) {
    const own = loadAt(l);
    const cell = cellAt(own, step);
    if (cell !== own.cell) drawCell(own, cell);
    let intensity: f32 = 0;
    if (own.node >= 0 && ((own.needs & ~acting) | (own.yields & acting)) === 0) {
      const table = own.seasonal ? wordAt(own.quantiles + monthOf(own, step)) : own.quantiles;
      if (table !== NONE) {
        const outer = floatAt(table + own.node);
        intensity = own.sign * (outer + (floatAt(table + own.node + 1) - outer) * own.fraction);
        acting |= (<u64>1) << l;
      }
    }
    store<f32>(run.intensities + 4 * l, intensity);
  }
}
