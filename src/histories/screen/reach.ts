// The screen keeps only rare steps. A pulse's rarity is its draw times the cells of its block, capped at 1; an absent
// load's is 1; and a step's is the product over the loads. This file says how far a load can reach short of a rarity.
import type { LoadModel } from '../../model/model.js';
import { nodeOf, TAIL_NODES } from '../common/quantile-table.js';
import { NO_TABLE, type StreamLayout, type StreamLoad } from './layout.js';

export interface Reach {
  readonly low: number;
  readonly high: number;
}

export function loadedChance(model: LoadModel, { column }: StreamLoad): number {
  const load = model.loads[column];
  return load.process === 'permanent' ? 0 : load.probability;
}

/** The range of a load's intensity over all steps at which its rarity is `rarity` or more, rounded outward. */
export function reachOf(layout: StreamLayout, load: StreamLoad, probability: number, rarity: number): Reach {
  // The slack covers f32 rounding in the kernels' ranks and rarities.
  const rank = (0.999 * rarity) / (load.blockCells * probability);
  if (!(rank <= 1)) return { low: 0, high: 0 };

  const floats = new Float32Array(layout.tables.buffer);
  const tables = load.seasonal ? [...layout.tables.subarray(load.quantiles, load.quantiles + 12)] : [load.quantiles];
  const node = Math.floor(nodeOf(load.folded ? rank / 2 : rank));
  const ends = tables.flatMap((table) =>
    table === NO_TABLE ? [0] : [floats[table + node], load.folded ? floats[table + TAIL_NODES + node] : 0],
  );
  if (probability < 1 || load.needsLow || load.needsHigh || load.yieldsLow || load.yieldsHigh) ends.push(0);
  if (load.reversible) ends.push(...ends.map((end) => -end));
  return { low: Math.min(...ends), high: Math.max(...ends) };
}
