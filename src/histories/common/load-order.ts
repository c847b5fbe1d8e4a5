// How a stream tells a model's loads apart, and the order in which they have their say on each other.
import { isVariable, type Load } from '../../model/model.js';

/** FNV-1a. */
function hashOf(name: string): number {
  return new TextEncoder().encode(name).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** Gives each name a word of its own. Drawing by name leaves a load's history alone when other loads come and go. */
export function nameHasher(): (name: string) => number {
  const taken = new Set<number>();
  return (name) => {
    let hash = hashOf(name);
    while (taken.has(hash)) hash = hashOf(String(hash));
    taken.add(hash);
    return hash;
  };
}

/** The model's variable loads by column, each after those that it depends on. */
export function dependencyOrder(loads: readonly Load[]): number[] {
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
