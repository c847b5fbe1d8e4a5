// Lays a model's loads out as the random stream: plain numbers and tables that every backend reads alike.

import { isVariable, type Load, type LoadModel, type VariableLoad } from '../../model/model.js';
import { dependencyOrder, nameHasher } from '../common/load-order.js';
import { checkedTable, quantileTable, TAIL_NODES } from '../common/quantile-table.js';
import { Tables } from '../common/tables.js';
import { calendarOf } from '../stream/seasons.js';
import { gapTable, HEADS, leadTable, spanTable, stratumEdge } from './chance-tables.js';

/** Part of the generator's key. */
export const STREAM_VERSION = 1;

/** The screen looks at time in windows of this many steps, and a block of short pulses spans about one. */
export const WINDOW_STEPS = 12;

/** Stands for a month in which a load does not act. */
export const NO_TABLE = 0xffffffff;

const LONGER_THAN_ANY_PERIOD = 2 ** 24;
const LONGEST_GAP_TABLE = 2 ** 18;

/** The fields of a load, in the order of `Load` in kernels/run.ts. */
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

export function layOutStream(model: LoadModel): StreamLayout {
  const tables = new Tables();
  const order = dependencyOrder(model.loads);
  const calendar = model.loads.some((load) => isVariable(load) && load.months)
    ? tables.add(calendarOf(model, WINDOW_STEPS))
    : 0;
  const hashOf = nameHasher();

  /** One half of a 64-bit set of loads, by their place in `order`. */
  const bits = (columns: readonly number[], half: 0 | 1) =>
    columns.map((c) => order.indexOf(c)).reduce((set, i) => (i >> 5 === half ? set | (1 << i) : set), 0) >>> 0;

  function layOut(load: VariableLoad, column: number): StreamLoad {
    const { probability, months } = load;
    const cells = cellsOf(load);
    const distinct = [...new Set(months ?? [load.intensity])].filter((intensity) => intensity !== null);
    const quantiles = distinct.map((intensity) => checkedTable(load.name, quantileTable(intensity)));
    const offsets = quantiles.map((table) => tables.add(table));
    const byMonth = months?.map((intensity) => (intensity ? offsets[distinct.indexOf(intensity)] : NO_TABLE));
    // Where zero or the other sign bounds a load from below, only its high values need to count as rare.
    const lowIsDull = (probability < 1 || load.reversible) && quantiles.every((table) => table[TAIL_NODES] >= 0);

    let loadedHeads = 0;
    while (loadedHeads < HEADS && stratumEdge(loadedHeads, cells.blockCells) < probability) loadedHeads++;

    return {
      ...cells,
      nameHash: hashOf(load.name),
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
