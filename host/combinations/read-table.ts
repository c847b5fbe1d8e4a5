// A table of combinations from a user's file, or one that ships with Fractile.

import * as z from 'zod';
import jra2017 from '../../data/jra-2017.yaml?raw';
import jraAllowableStress from '../../data/jra-allowable-stress.yaml?raw';
import { InputError } from '../../src/base/errors.js';
import { readDocument } from '../../src/input/document.js';
import { columnKey } from '../../src/input/header.js';
import { named } from '../../src/input/named.js';
import { quote, suggestion } from '../../src/input/names.js';
import { baseName, MissingFile, memorySource, type Source } from '../../src/input/source.js';
import { readTable } from '../../src/input/table.js';
import type { TableOptions } from '../../src/input/table-options.js';
import { decodeText } from '../../src/input/text.js';
import { isWorkbook } from '../../src/input/workbook.js';
import { roundedTo } from '../../src/math/rounding.js';
import { type ByLoad, entryOf } from '../simulate/by-load.js';
import type { CodeTable } from './code-table.js';

export const SHIPPED_TABLES: ReadonlyMap<string, string> = new Map([
  ['jra-2017', jra2017],
  ['jra-allowable-stress', jraAllowableStress],
]);

const MOST_SYMBOLS = 1000;
const MOST_COMBINATIONS = 10_000;
const MAGNITUDE = 'a factor is a magnitude; give a number from 0 up';

const label = z.union([z.string(), z.number()]).transform(String);
const byLoad = <T>(value: z.ZodType<T>) =>
  named(value, MOST_SYMBOLS, 0).transform((map): ByLoad<T> => Object.fromEntries(map));
const magnitudes = byLoad(z.number().min(0, MAGNITUDE));

const combinationSchema = z.strictObject({
  name: label.optional(),
  factors: magnitudes.optional(),
  combinationFactors: magnitudes.optional(),
  favourable: byLoad(z.number()).default({}),
  increase: z.number().positive().default(1),
});

export const tableSchema = z.strictObject({
  name: label.optional(),
  note: z.string().optional(),
  variabilityFactors: magnitudes.default({}),
  aliases: byLoad(z.string()).default({}),
  combinations: z.array(combinationSchema).min(1, 'give at least one combination').max(MOST_COMBINATIONS),
});

/** The result of `fractile factors` or `fractile check` is a table too, once all else is left out. */
function withoutResults(data: unknown): unknown {
  const rows = z.array(z.object({ name: z.unknown(), factors: z.unknown(), favourable: z.unknown() }));
  const result = z.object({ formatVersion: z.literal(1), combinations: rows }).safeParse(data);
  return result.success ? { combinations: result.data.combinations } : data;
}

const scaled = (factors: ByLoad, by: (load: string) => number): ByLoad =>
  Object.fromEntries(Object.entries(factors).map(([load, factor]) => [load, roundedTo(factor * by(load), 12)]));

const repeatedName = (name: string) => `an earlier combination is named ${quote(name)}; rename one`;

function readWritten(source: Source): CodeTable {
  const { value, errorAt } = readDocument(source, z.preprocess(withoutResults, tableSchema));
  const { name = source.name, note, aliases, variabilityFactors } = value;
  const names = new Set<string>();
  const combinations = value.combinations.map((row, i) => {
    const { name = String(i + 1), factors, combinationFactors, favourable, increase } = row;
    const given = factors ?? combinationFactors;
    if (!given || (factors && combinationFactors))
      throw errorAt(['combinations', i], 'give either factors or combinationFactors');
    if (names.has(name)) throw errorAt(['combinations', i, 'name'], repeatedName(name));
    names.add(name);
    const variability = (load: string) => (factors ? 1 : (entryOf(variabilityFactors, load) ?? 1));
    return {
      name,
      factors: scaled(given, (load) => variability(load) / increase),
      favourable: scaled(favourable, () => 1 / increase),
    };
  });

  const symbols = [...new Set(combinations.flatMap((row) => Object.keys({ ...row.factors, ...row.favourable })))];
  const unknown = (symbol: string) => `no combination has ${symbol}; they have ${symbols.join(', ')}`;
  for (const [load, symbol] of Object.entries(aliases)) {
    if (!symbols.includes(symbol)) throw errorAt(['aliases', load], unknown(symbol));
  }
  for (const symbol of Object.keys(variabilityFactors)) {
    if (value.combinations.some((row) => Object.hasOwn(row.combinationFactors ?? {}, symbol))) continue;
    throw errorAt(['variabilityFactors', symbol], `this multiplies combinationFactors, and none of them has ${symbol}`);
  }
  return { name, note, symbols, aliases, combinations };
}

const NAME_HEADINGS = ['combination', 'name', 'no.', 'no', 'case', '組合せ', '荷重組合せ'];
/** Such as "D favourable" or "D (unfavorable)". */
const QUALIFIED = /^(.+?)(?:\s+|[_-]|\s*\()(un)?favou?rable\)?$/i;

/** A row for each combination and a column for each load. An empty cell or a dash leaves the load out. */
async function readSheet(source: Source, options: TableOptions): Promise<CodeTable> {
  const sheet = await readTable(source, {
    isHeader: (keys) => keys.some((key) => NAME_HEADINGS.includes(key)),
    ...options,
  });
  const nameColumn = sheet.find(...NAME_HEADINGS);
  if (!sheet.header || !nameColumn) {
    throw sheet.errorAt(
      undefined,
      'no column is called "combination"; start the header with it, and follow it with the loads',
    );
  }
  if (sheet.rows.length > MOST_COMBINATIONS)
    throw sheet.errorAt(undefined, `the limit is ${MOST_COMBINATIONS} combinations`);
  const { header } = sheet;
  const columns = sheet.columns
    .filter((column) => !NAME_HEADINGS.includes(columnKey(column.name)))
    .map((column) => {
      const heading = sheet.text(header, column) || column.name;
      const qualified = QUALIFIED.exec(heading);
      return { column, load: qualified?.[1] ?? heading, relieves: qualified !== null && !qualified[2] };
    });
  const repeated = columns.find((a, i) =>
    columns.slice(0, i).some((b) => a.load === b.load && a.relieves === b.relieves),
  );
  if (repeated) throw sheet.errorAt(undefined, `two columns are called ${quote(repeated.column.name)}; remove one`);

  const names = new Set<string>();
  const combinations = sheet.rows.map((row, i) => {
    const name = sheet.text(row, nameColumn) || String(i + 1);
    if (names.has(name)) throw sheet.errorAt(row, repeatedName(name));
    names.add(name);
    const cells = columns
      .filter(({ column }) => !/^[-–—]?$/.test(sheet.text(row, column)))
      .map(({ column, load, relieves }) => {
        const factor = sheet.number(row, column);
        if (factor < 0 && !relieves) throw sheet.errorAt(row, `column ${quote(column.name)}: ${MAGNITUDE}`);
        return { load, relieves, factor };
      });
    const side = (relieving: boolean) =>
      Object.fromEntries(
        cells.filter(({ relieves }) => relieves === relieving).map(({ load, factor }) => [load, factor]),
      );
    return { name, factors: side(false), favourable: side(true) };
  });
  // A load whose column is empty is still one that the table knows.
  const symbols = [...new Set(columns.map(({ load }) => load))];
  return { name: source.name, symbols, aliases: {}, combinations };
}

/** By its extension. Standard input has none, and goes by its text. */
function isWritten(source: Source, { encoding }: TableOptions): boolean {
  if ('data' in source || /\.(ya?ml|json)$/i.test(source.name)) return true;
  const hasExtension = baseName(source.name).includes('.');
  return !hasExtension && !isWorkbook(source) && /\bcombinations["']?\s*:/.test(decodeText(source, encoding));
}

/** YAML or JSON, or else a spreadsheet. */
export async function readCodeTable(source: Source, options: TableOptions = {}): Promise<CodeTable> {
  return isWritten(source, options) ? readWritten(source) : readSheet(source, options);
}

export function shippedTable(name: string): CodeTable | undefined {
  const text = SHIPPED_TABLES.get(name);
  if (text === undefined) return undefined;
  return readWritten(memorySource(name, text));
}

/** A name is a shipped table's, or else a file's. */
export async function findCodeTable(
  table: string | Source,
  open: Source['open'],
  options: TableOptions,
): Promise<CodeTable> {
  if (typeof table !== 'string') return readCodeTable(table, options);
  const neither = (error: unknown): never => {
    if (!(error instanceof MissingFile) || /[./]/.test(table)) throw error;
    const hint = suggestion(table, [...SHIPPED_TABLES.keys()]);
    throw new InputError(`${quote(table)} is neither a file nor a shipped table; ${hint}`);
  };
  return shippedTable(table) ?? readCodeTable(await open(table).catch(neither), options);
}
