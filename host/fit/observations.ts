// The numbers of one column of a record, with their dates where it has them.
import { type DateOrder, dateColumns, datesOf, type Moment } from '../../src/input/dates.js';
import { holdsNumber, type Row } from '../../src/input/grid.js';
import type { Column } from '../../src/input/header.js';
import { listed, quote } from '../../src/input/names.js';
import { parseNumber } from '../../src/input/number.js';
import type { Table } from '../../src/input/table.js';

export interface ObservationOptions {
  /** By name or number. It may be left out if the table has one column of values. */
  readonly column?: string;
  readonly dateColumn?: string;
  readonly dateOrder?: DateOrder;
  /** What else marks a gap in the record, such as -9999. */
  readonly missing?: readonly string[];
}

export interface Observation {
  readonly value: number;
  readonly date?: Moment;
}

export interface Observations {
  readonly column: Column;
  readonly list: readonly Observation[];
  readonly warnings: readonly string[];
}

const GAP = /^(|n\/?a|#n\/a|nan|null|none|missing|[-–—]+|\/{3}|×|欠測)$/i;
const USUAL_GAP_CODES = [-9999, -999.9, -999, -99.9, 999.9, 9999, 9999.9];
/** The columns that the Japan Meteorological Agency adds to each value. Quality 0 is unobserved, 1 missing, 2 doubtful. */
const JMA_NOTES = /品質情報|均質番号|現象なし情報/;
const JMA_USABLE_QUALITY = 3;

function soleColumn(table: Table, dates: readonly Column[]): Column {
  const candidates = table.columns.filter(
    (column) =>
      !dates.includes(column) &&
      !JMA_NOTES.test(column.name) &&
      table.rows.some((row) => holdsNumber(row.cells[column.index])),
  );
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0)
    throw table.errorAt(undefined, 'the table has no column of numbers; check that this is the right file');
  throw table.errorAt(
    undefined,
    `the table has the columns ${listed(candidates.map(({ name }) => quote(name)))}; choose one with --column`,
  );
}

/** `needsDates` makes a fault in the dates an error. Otherwise the observations just go without them. */
export function readObservations(table: Table, options: ObservationOptions, needsDates: boolean): Observations {
  const dating = options.dateColumn ? [table.column(options.dateColumn)] : dateColumns(table);
  const column = options.column ? table.column(options.column) : soleColumn(table, dating);
  if (needsDates && dating.length === 0)
    throw table.errorAt(undefined, 'no column holds dates; name one with --date-column');
  const warnings: string[] = [];
  let dates: Moment[] = [];
  try {
    if (dating.length > 0) dates = datesOf(table, dating, options.dateOrder);
  } catch (error) {
    if (needsDates || options.dateColumn) throw error;
    warnings.push(`the dates are not used: ${(error as Error).message}`);
  }

  const quality = table.columns.slice(column.index + 1, column.index + 3).find(({ name }) => name.endsWith('品質情報'));
  const isGap = (row: Row) => {
    const text = table.text(row, column);
    const isMarked = options.missing?.some((mark) => mark === text || parseNumber(mark) === parseNumber(text));
    return GAP.test(text) || isMarked || (!!quality && parseNumber(table.text(row, quality)) < JMA_USABLE_QUALITY);
  };
  const gaps = table.rows.filter(isGap);
  if (gaps.length > 0)
    warnings.push(`rows with no value are left out: ${gaps.length}, the first on line ${gaps[0].line}`);
  const list = table.rows.flatMap((row, i) =>
    isGap(row) ? [] : [{ value: table.number(row, column), date: dates[i] }],
  );
  const code = USUAL_GAP_CODES.find((one) => list.some(({ value }) => value === one));
  if (code) warnings.push(`${code} is taken as a value; if it marks a gap, give --missing=${code}`);
  return { column, list, warnings };
}
