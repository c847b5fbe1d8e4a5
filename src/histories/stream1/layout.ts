// Lays a model's loads out as the random stream: plain numbers and tables that every backend reads alike.
import type { Distribution } from '../../distributions/distribution.js';
import { InputError } from '../../errors.js';
import { monthStarts } from '../../model/calendar.js';
import { isVariable, type Load, type LoadModel, type VariableLoad } from '../../model/model.js';
import { quantileTable, TAIL_NODES } from '../quantile-table.js';
import { gapTable, HEADS, leadTable, spanTable, stratumEdge } from './chance-tables.js';

/** Any change to the history that a seed gives needs a new version. It is part of the generator's key. */
export const STREAM_VERSION = 1;

/** The screen looks at time in windows of this many steps, and a block of short pulses spans about one. */
export const WINDOW_STEPS = 12;

/** Stands for a month in which a load does not act. */
export const NO_TABLE = 0xffffffff;

const LONGER_THAN_ANY_PERIOD = 2 ** 24;
const LONGEST_GAP_TABLE = 2 ** 18;
/** With effects of up to 1e15, the sum over every load then stays within f32. */
const LARGEST_INTENSITY = 1e21;

/** The fields of a load, in the order of `Load` in shaders/histories/stream.wgsl, which describes them, and in the CPU kernels. */
const LOAD_FIELDS = [
  ...(['nameHash', 'column', 'cellSteps', 'blockCells', 'gapSteps', 'folded', 'reversible', 'seasonal'] as const),
  ...(['gaps', 'leads', 'spans', 'quantiles', 'needsLow', 'needsHigh', 'yieldsLow', 'yieldsHigh'] as const),
  ...(['loadedHeads', 'loadedRarity', 'scored', 'calendar'] as const),
];
export type StreamLoad = Readonly<Record<(typeof LOAD_FIELDS)[number], number>>;

export interface StreamLayout {
  readonly steps: number;
  /** Never empty, and each comes after the loads that it depends on. */
  readonly variable: readonly StreamLoad[];
  readonly permanent: readonly StreamLoad[];
  /** How many loads the model has. */
  readonly columns: number;
  /** Every table, end to end. Some words hold f32. */
  readonly tables: Uint32Array<ArrayBuffer>;
}

export const packLoads = (loads: readonly StreamLoad[]): Uint32Array<ArrayBuffer> =>
  Uint32Array.from(loads.flatMap((load) => LOAD_FIELDS.map((field) => load[field])));

class Tables {
  private readonly parts: Uint32Array[] = [];
  private length = 0;

  /** Returns the table's offset in words, a multiple of four. */
  add(table: Uint32Array | Float32Array): number {
    const padded = new Uint32Array(4 * Math.ceil(table.length / 4));
    padded.set(new Uint32Array(table.buffer));
    this.parts.push(padded);
    this.length += padded.length;
    return this.length - padded.length;
  }

  joined(): Uint32Array<ArrayBuffer> {
    const words = new Uint32Array(this.length);
    let offset = 0;
    for (const part of this.parts) {
      words.set(part, offset);
      offset += part.length;
    }
    return words;
  }
}

/** FNV-1a. Keying on the name leaves a load's history alone when other loads are added, removed or reordered. */
function hashOf(name: string): number {
  return new TextEncoder().encode(name).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** A permanent load is one pulse that outlasts the period. */
function asVariable(load: Load): VariableLoad {
  if (isVariable(load)) return load;
  const always = { duration: LONGER_THAN_ANY_PERIOD, probability: 1, reversible: false, twoSided: false };
  return { ...load, ...always, process: 'pulse', onlyWith: [], notWith: [] };
}

/** A pulse load has a cell for each interval. A renewal load has one for each step, used if an interval starts there. */
function cellsOf({ process, duration }: VariableLoad): Pick<StreamLoad, 'cellSteps' | 'blockCells' | 'gapSteps'> {
  if (process === 'pulse' || duration === 1) {
    const cellSteps = Math.min(duration, LONGER_THAN_ANY_PERIOD);
    return { cellSteps, blockCells: Math.max(1, Math.floor(WINDOW_STEPS / cellSteps)), gapSteps: 0 };
  }
  let gapSteps = 2;
  while (gapSteps < Math.min(duration, LONGEST_GAP_TABLE)) gapSteps *= 2;
  // Unused cells blunt a block's head, so only short intervals share a block.
  return { cellSteps: 1, blockCells: duration < WINDOW_STEPS / 2 ? WINDOW_STEPS : 1, gapSteps };
}

function checkedQuantiles(load: Load, intensity: Distribution): Float32Array {
  const table = quantileTable(intensity);
  if (Math.abs(table[0]) < LARGEST_INTENSITY && Math.abs(table[TAIL_NODES]) < LARGEST_INTENSITY) return table;
  throw new InputError(`the intensity of load ${load.name} can pass ${LARGEST_INTENSITY}; truncate its distribution`);
}

/** The model's variable loads by column, each after those that it depends on. */
function dependencyOrder(loads: readonly Load[]): number[] {
  const order = new Set<number>();
  const visit = (column: number) => {
    const load = loads[column];
    if (order.has(column) || !isVariable(load)) return;
    for (const other of [...load.onlyWith, ...load.notWith]) visit(other);
    order.add(column);
  };
  for (const column of loads.keys()) visit(column);
  return [...order];
}

/** A byte for each step, holding its month, padded so that a whole last window can be read. */
function calendarOf(model: LoadModel): Uint32Array {
  const months = new Uint8Array(WINDOW_STEPS * Math.ceil(model.steps / WINDOW_STEPS));
  monthStarts(model).forEach((start, month, starts) => void months.fill(month % 12, start, starts[month + 1]));
  return new Uint32Array(months.buffer);
}

export function layOutStream(model: LoadModel): StreamLayout {
  const tables = new Tables();
  const order = dependencyOrder(model.loads);
  const calendar = model.loads.some((load) => isVariable(load) && load.months) ? tables.add(calendarOf(model)) : 0;
  const hashes = new Set<number>();

  /** One half of a 64-bit set of loads, by their place in `order`. */
  const bits = (columns: readonly number[], half: 0 | 1) =>
    columns.map((c) => order.indexOf(c)).reduce((set, i) => (i >> 5 === half ? set | (1 << i) : set), 0) >>> 0;

  function layOut(load: VariableLoad, column: number): StreamLoad {
    const { probability, months } = load;
    const cells = cellsOf(load);
    const distinct = [...new Set(months ?? [load.intensity])].filter((intensity) => intensity !== null);
    const quantiles = distinct.map((intensity) => checkedQuantiles(load, intensity));
    const offsets = quantiles.map((table) => tables.add(table));
    const byMonth = months?.map((intensity) => (intensity ? offsets[distinct.indexOf(intensity)] : NO_TABLE));
    // Where zero or the other sign bounds a load from below, only its high values need to count as rare.
    const lowIsDull = (probability < 1 || load.reversible) && quantiles.every((table) => table[TAIL_NODES] >= 0);

    let nameHash = hashOf(load.name);
    while (hashes.has(nameHash)) nameHash = hashOf(String(nameHash));
    hashes.add(nameHash);

    let loadedHeads = 0;
    while (loadedHeads < HEADS && stratumEdge(loadedHeads, cells.blockCells) < probability) loadedHeads++;

    return {
      ...cells,
      nameHash,
      column,
      calendar,
      folded: Number(!lowIsDull),
      reversible: Number(load.reversible),
      seasonal: Number(months !== undefined),
      gaps: tables.add(gapTable(load.duration, cells.gapSteps)),
      leads: tables.add(leadTable(cells.blockCells)),
      spans: tables.add(spanTable(cells.blockCells, probability)),
      quantiles: byMonth ? tables.add(Uint32Array.from(byMonth)) : offsets[0],
      needsLow: bits(load.onlyWith, 0),
      needsHigh: bits(load.onlyWith, 1),
      yieldsLow: bits(load.notWith, 0),
      yieldsHigh: bits(load.notWith, 1),
      loadedHeads,
      loadedRarity: Math.ceil(cells.blockCells * probability * 2 ** 16),
      scored: Number(model.targets.some((target) => target.effects[column] !== 0)),
    };
  }

  const permanent = model.loads.flatMap((load, column) => (isVariable(load) ? [] : [layOut(asVariable(load), column)]));
  const variable = order.map((column) => layOut(asVariable(model.loads[column]), column));
  // WGSL has no empty arrays, so a model of permanent loads alone gets a variable one that never acts.
  if (variable.length === 0) variable.push(layOut({ ...asVariable(model.loads[0]), probability: 0 }, 0));
  return { steps: model.steps, variable, permanent, columns: model.loads.length, tables: tables.joined() };
}
