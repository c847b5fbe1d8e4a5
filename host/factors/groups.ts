// Every target's band samples, gathered by the variable loads that take part in them.

import type { Demand } from '../combinations/demand.js';
import type { ByLoad } from '../simulate/by-load.js';

export interface Group {
  readonly loads: readonly string[];
  readonly samples: number;
  /** The targets whose design situation it is. */
  readonly targets: number;
  /** The mean magnitude of each load's factor in those samples. */
  readonly factors: ByLoad;
}

/** Largest first. */
export function groupsOf(demands: readonly Demand[]): Group[] {
  const groups = new Map<string, { samples: number; targets: number; sums: Map<string, number> }>();
  for (const { structure, situations } of demands) {
    situations.forEach(({ loads, samples, factors }, rank) => {
      const key = JSON.stringify(loads.toSorted());
      const group = groups.get(key) ?? { samples: 0, targets: 0, sums: new Map<string, number>() };
      groups.set(key, group);
      group.samples += samples;
      if (rank === 0) group.targets++;
      structure.model.loads.forEach(({ name }, i) => {
        if (loads.includes(name))
          group.sums.set(name, (group.sums.get(name) ?? 0) + samples * Math.abs(factors[i] ?? 0));
      });
    });
  }
  return [...groups.values()]
    .sort((a, b) => b.samples - a.samples)
    .map(({ samples, targets, sums }) => ({
      loads: [...sums.keys()],
      samples,
      targets,
      factors: Object.fromEntries([...sums].map(([load, sum]) => [load, sum / samples])),
    }));
}
