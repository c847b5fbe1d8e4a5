// An effects table as the commands that make one save it or show it.
import { csv } from '../../host/csv.js';
import { significant } from '../../host/format.js';
import { type Effects, effectsColumns } from '../../src/model/effects.js';
import { roundedTo } from '../../src/rounding.js';
import { saveFile } from '../node/files.js';
import { textTable } from './output.js';

/** Saves the table if there is a path. Returns what to print: the table itself, or where it went. */
export async function deliverEffects(
  { loads, rows }: { loads: readonly string[]; rows: readonly Effects[] },
  path?: string,
): Promise<() => string> {
  const columns = effectsColumns(loads, rows);
  const header = ['section', 'effect', ...columns.map(({ name }) => name)];
  const cells = <T>(format: (value: number) => T) =>
    rows.map(({ section, effect }, i) => [section, effect, ...columns.map(({ values }) => format(values[i]))]);
  if (!path) return () => textTable(header, cells(significant), 2);
  await saveFile(path, csv([header, ...cells((value) => roundedTo(value, 8))]));
  return () => `Wrote ${rows.length} rows to ${path}`;
}
