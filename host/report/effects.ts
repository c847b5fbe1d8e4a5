// An effects table, as the analyses that make one show it and save it.

import { roundedTo } from '../../src/math/rounding.js';
import { type Effects, effectsColumns } from '../../src/model/effects.js';
import { csv } from './csv.js';
import { significant, type Table } from './format.js';

export interface EffectsOfLoads {
  readonly loads: readonly string[];
  readonly rows: readonly Effects[];
}

function cellsOf<T>({ loads, rows }: EffectsOfLoads, format: (value: number) => T) {
  const columns = effectsColumns(loads, rows);
  return {
    header: ['section', 'effect', ...columns.map(({ name }) => name)],
    rows: rows.map(({ section, effect }, i) => [section, effect, ...columns.map(({ values }) => format(values[i]))]),
  };
}

export const effectsTable = (effects: EffectsOfLoads): Table => ({ ...cellsOf(effects, significant), textColumns: 2 });

export function effectsCsv(effects: EffectsOfLoads): string {
  const { header, rows } = cellsOf(effects, (value) => roundedTo(value, 8));
  return csv([header, ...rows]);
}
