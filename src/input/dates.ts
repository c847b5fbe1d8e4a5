// The dates of a table's rows, in one column or in year, month and day columns.
import type { Row } from './grid.js';
import { type Column, columnKey } from './header.js';
import { quote } from './names.js';
import type { Table } from './table.js';

export type DateOrder = 'dmy' | 'mdy';

/** As the table writes it. Time zones are ignored, and 24:00 stays in the day that it ends. */
export interface Moment {
  readonly year: number;
  /** From 0. */
  readonly month: number;
  /** Since 1970, at the start of the day. */
  readonly days: number;
  readonly hours: number;
}

type Parts = readonly [year: number, month: number, day: number];

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** The year before each Japanese era's first. */
const ERAS: Readonly<Record<string, number>> = {
  明治: 1867,
  大正: 1911,
  昭和: 1925,
  平成: 1988,
  令和: 2018,
  s: 1925,
  h: 1988,
  r: 2018,
};
const TIME =
  /[t\s]*(?<!\d)(\d\d?)(?::(\d\d)(?::\d\d(?:\.\d+)?)?|時(?:(\d\d?)分)?)\s*([ap]m)?\s*(?:z|utc|jst|gmt|[-+]\d\d:?\d\d)?$/;
const DATE_NAMES = /^(date|datetime|timestamp|年月日|年月日時|年月|日付|日時|datum|fecha)$/;
const PART_NAMES = [
  ['year', 'yr', 'yyyy', '年'],
  ['month', 'mo', '月'],
  ['day', 'dy', '日'],
  ['hour', 'hr', '時'],
];

function momentOf([year, month, day]: Parts, hours: number): Moment | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = year >= 1000 && year < 10_000 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && hours >= 0 && hours <= 24 ? { year, month: month - 1, days: +date / 86_400_000, hours } : undefined;
}

function partsOf(date: string, order: DateOrder): Parts | undefined {
  const text = date.replace(/^(明治|大正|昭和|平成|令和|[shr])(\d\d?|元)/, (_, era, year) =>
    String(ERAS[era] + (Number(year) || 1)),
  );
  const packed = /^(\d{4})(\d\d)(\d\d)?$/.exec(text);
  if (packed) return [Number(packed[1]), Number(packed[2]), Number(packed[3] ?? 1)];
  const words = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|\(.\)$|(?<=\d)(st|nd|rd|th)/g, '')
    .split(/[-/.,\s年月日]+/)
    .filter(Boolean);
  const named = words.findIndex((word) => MONTHS.includes(word.slice(0, 3)));
  const numbers = words.map((word, i) =>
    i === named ? MONTHS.indexOf(word.slice(0, 3)) + 1 : /^\d+$/.test(word) ? Number(word) : Number.NaN,
  );
  if (numbers.length > 3) return undefined;
  if (words[0]?.length === 4 && named !== 0) return [numbers[0], numbers[1] ?? 1, numbers[2] ?? 1];
  if (numbers.length === 2) return [numbers[1], numbers[0], 1];
  const isMonthFirst = named < 0 ? order === 'mdy' && !text.includes('.') : named === 0;
  return isMonthFirst ? [numbers[2], numbers[0], numbers[1]] : [numbers[2], numbers[1], numbers[0]];
}

function parseDate(written: string, order: DateOrder): Moment | undefined {
  const text = written.slice(0, 60).normalize('NFKC').toLowerCase();
  const time = TIME.exec(text);
  const [, hour = 0, minute, japaneseMinute, half] = time ?? [];
  const hours =
    (half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour)) + Number(minute ?? japaneseMinute ?? 0) / 60;
  const parts = partsOf(text.slice(0, time?.index).trim(), order);
  return parts && momentOf(parts, hours);
}

/** One column of dates, or the columns of their parts from the year down. Empty if the table has neither. */
export function dateColumns(table: Table): Column[] {
  const looksDated = (column: Column) => {
    const text = table.text(table.rows[0], column);
    return /\d[-/年]\d|\d\.\d+\.\d|[a-z]{3}/i.test(text) && (parseDate(text, 'dmy') ?? parseDate(text, 'mdy'));
  };
  const whole =
    table.columns.find((column) => DATE_NAMES.test(columnKey(column.name))) ?? table.columns.find(looksDated);
  if (whole) return [whole];
  const parts = PART_NAMES.map((names) => table.find(...names));
  return parts.slice(0, [...parts, undefined].indexOf(undefined)) as Column[];
}

/** Whether 01/02/2024 has its day first shows from the other dates of its column, or else `order` must say. */
export function datesOf(table: Table, columns: readonly Column[], order?: DateOrder): Moment[] {
  const textOf = (row: Row) => {
    const [year, ...rest] = columns.map((column) => table.text(row, column));
    return [year, ...rest.slice(0, 2)].join('-') + (rest[2] ? ` ${rest[2]}:00` : '');
  };
  const refuse = (i: number, reason: string) =>
    table.errorAt(table.rows[i], `column ${quote(columns[0].name)}: ${quote(textOf(table.rows[i]))} ${reason}`);
  const orders: DateOrder[] = order ? [order] : ['dmy', 'mdy'];
  const readings = orders.map((one) => table.rows.map((row) => parseDate(textOf(row), one)));
  const [first, second] = readings.filter((dates): dates is Moment[] => !dates.includes(undefined));
  if (!first) {
    const furthest = Math.max(...readings.map((dates) => dates.indexOf(undefined)));
    throw refuse(furthest, 'is not a date like the others; write it as 2024-01-31, with a year of four digits');
  }
  const doubtful = second?.findIndex(({ days }, i) => days !== first[i].days) ?? -1;
  if (doubtful >= 0)
    throw refuse(doubtful, 'may have its day or its month first; settle it with --date-order dmy or mdy');
  return first;
}
