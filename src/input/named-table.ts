// A table under a key of a YAML file: its path, its path with options, or its rows.
import * as z from 'zod';
import type { Document } from './document.js';
import { named } from './named.js';
import type { Source } from './source.js';
import { readTable, Table } from './table.js';
import { type TableOptions, tableOptionsSchema } from './table-options.js';

export function inputTableSchema(mostRows: number, mostColumns: number) {
  const rows = z.array(named(z.union([z.number(), z.string()]), mostColumns));
  const file = z.strictObject({ file: z.string().min(1), ...tableOptionsSchema.shape });
  return z.union([z.string().min(1), file, rows.min(1).max(mostRows)]);
}

export function inlineTable(
  { errorAt }: Document<unknown>,
  key: string,
  rows: readonly ReadonlyMap<string, string | number>[],
): Table {
  const names = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const layout = {
    columns: names.map((name, index) => ({ name, index })),
    above: [],
    rows: rows.map((row, i) => ({ line: i + 1, cells: names.map((name) => row.get(name) ?? '') })),
  };
  return new Table(layout, (row, reason, column) =>
    errorAt([key, ...(row ? [row.line - 1] : []), ...(column ? [column.name] : [])], reason),
  );
}

export async function inputTable(
  source: Source,
  document: Document<unknown>,
  key: string,
  written: z.output<ReturnType<typeof inputTableSchema>>,
  isHeader?: TableOptions['isHeader'],
): Promise<Table> {
  if (Array.isArray(written)) return inlineTable(document, key, written);
  const { file, ...options } = typeof written === 'string' ? { file: written } : written;
  const spell = (option: string, value: string) => `${key}: { file: ${file}, ${option}: ${value} }`;
  return readTable(await source.open(file), { ...options, isHeader, spell });
}
