// From the text of a table to its rows of cells, whatever separates them.
import Papa from 'papaparse';
import { InputError } from '../base/errors.js';
import { quote } from './names.js';
import { isNumeric } from './number.js';
import { DELIMITERS, type Delimiter, spellOption, type TableOptions } from './table-options.js';

/** Only a workbook or a plain object holds numbers as such. Text is trimmed, and an empty cell is ''. */
export type Cell = string | number;

export interface Row {
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Rows that are not blank, without their trailing empty cells. */
export interface Grid {
  /** The file's name, and the sheet's. */
  readonly file: string;
  readonly rows: readonly Row[];
  readonly delimiter?: Delimiter;
}

const MAX_ROWS = 2_000_000;
const MAX_COLUMNS = 2000;
const SAMPLE_LINES = 400;

export const holdsNumber = (cell: Cell | undefined): boolean => typeof cell === 'number' || (!!cell && isNumeric(cell));

/** Adds a row, unless it is blank or only a ruled line. */
export function addRow(rows: Row[], file: string, line: number, cells: Cell[]): void {
  while (cells.at(-1) === '') cells.pop();
  if (cells.every((cell) => typeof cell === 'string' && /^([-=_+:*─━ ]{3,})?$/.test(cell))) return;
  if (cells.length > MAX_COLUMNS || rows.length >= MAX_ROWS) {
    const limit = `${MAX_ROWS} rows and ${MAX_COLUMNS} columns`;
    throw new InputError(`the table is over the limit of ${limit}; keep only what is needed`, { file, line });
  }
  rows.push({ line, cells });
}

export function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].reverse().sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** What separates the cells of a line that holds numbers. In "12,5" the comma may be either a separator or a mark. */
function delimiterOfLine(line: string): Delimiter | 'comma or space' | undefined {
  const bare = line.replace(/"[^"]*"/g, (quoted) => (isNumeric(quoted.slice(1, -1)) ? '0' : 'x')).trim();
  const yieldsNumber = (name: Delimiter) =>
    bare.includes(DELIMITERS[name]) && bare.split(DELIMITERS[name]).some(isNumeric);
  const marked = (['tab', 'semicolon', 'bar'] as const).find(yieldsNumber);
  if (marked) return marked;
  const words = bare.split(/\s+/);
  const withComma = words.filter((word) => word.includes(','));
  if (withComma.length > 0 && withComma.every((word) => isNumeric(word) && !/^,|,$/.test(word)))
    return 'comma or space';
  if (yieldsNumber('comma')) return 'comma';
  return words.some(isNumeric) ? 'space' : undefined;
}

function detectDelimiter(file: string, sample: readonly string[], options: TableOptions): Delimiter {
  const votes = sample.map(delimiterOfLine);
  const count = (vote: (typeof votes)[number]) => votes.filter((other) => other === vote).length;
  const winner = commonest(votes.filter(Boolean).map((vote) => (vote === 'comma or space' ? 'comma' : vote)));
  if (!winner) {
    const names = Object.keys(DELIMITERS) as Delimiter[];
    return (
      commonest(sample.map((line) => names.find((name) => line.includes(DELIMITERS[name]))).filter(Boolean)) ?? 'comma'
    );
  }
  if (winner !== 'comma') return winner as Delimiter;

  const first = votes.indexOf('comma or space');
  if (first < 0 || votes.slice(first).includes('comma')) return 'comma';
  if (options.decimal === 'comma') return 'space';
  const commas = (line: string) => line.split(',').length;
  const above = sample.slice(0, first).filter((line) => line.trim());
  if (above.slice(-3).some((line) => commas(line) === commas(sample[first]))) return 'comma';
  if (above.length > 0 || count('space') > 0 || /\s/.test(sample[first].trim())) return 'space';
  if (options.decimal === 'point') return 'comma';
  const fixes = [spellOption(options, 'decimal', 'comma'), spellOption(options, 'delimiter', 'comma')];
  const reason = `${quote(sample[first])} may be one number or two; settle it with ${fixes.join(' or ')}`;
  throw new InputError(reason, { file, line: first + 1 });
}

function delimitedRows(file: string, text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  // A space after the delimiter would hide an opening quote from the parser.
  const tight = text.replace(new RegExp(`(?<=^|[${delimiter}]) +(?="[^"\\n]*" *([${delimiter}]|$))`, 'gm'), '');
  Papa.parse<string[]>(tight, {
    delimiter,
    newline: '\n',
    step({ data, errors }) {
      if (errors.length > 0) {
        throw new InputError('a quoted cell does not end at its closing quote; mend the quotes', { file, line });
      }
      addRow(
        rows,
        file,
        line,
        data.map((cell) => cell.trim()),
      );
      line += data.reduce((lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    },
  });
  return rows;
}

const unquoted = (cell: string) => cell.replace(/^"(.*)"$/, '$1');
const splitAtGaps = (line: string) =>
  line
    .trim()
    .split(/\s{2,}|[\t\u3000]/)
    .map(unquoted);

/** Words, but a unit, a max or min, and a time of day each stay with the word before. */
function splitAtSpaces(line: string): string[] {
  const words = line.match(/"[^"]*"|\S+(?: (?:max|min|\d\d?:\d\d\S*|\([^\d)][^)]*\)|\[[^\]]*\])(?!\S))*/gi);
  return (words ?? []).map(unquoted);
}

/** Columns lined up with spaces. Where wide gaps give a consistent table, a cell may hold single spaces. */
function alignedRows(file: string, lines: readonly string[]): Row[] {
  const sample = lines.slice(0, SAMPLE_LINES);
  const data = sample.filter((line) => splitAtSpaces(line).some(isNumeric));
  const [gapped, spaced] = [splitAtGaps, splitAtSpaces].map((split) =>
    commonest(data.map((line) => split(line).length)),
  );
  const gapsSuffice = (line: string) => {
    const cells = splitAtGaps(line);
    return cells.length === gapped && cells.some(isNumeric);
  };
  const headers = sample.filter((line) => !splitAtSpaces(line).some(isNumeric));
  const heads = (width?: number) =>
    headers.some((line) => splitAtGaps(line).length === width || splitAtSpaces(line).length === width);
  const width = data.filter(gapsSuffice).length > data.length / 2 && heads(gapped) ? gapped : spaced;

  const rows: Row[] = [];
  lines.forEach((line, i) => {
    const bare = line.replace(/^\s*#\s+(?=\S)/, '#');
    const [byGaps, bySpaces] = [splitAtGaps(bare), splitAtSpaces(bare)];
    const isRunTogether = byGaps.some((cell) => cell.includes(' ') && cell.split(' ').every(isNumeric));
    addRow(
      rows,
      file,
      i + 1,
      isRunTogether || (byGaps.length !== width && bySpaces.length === width) ? bySpaces : byGaps,
    );
  });
  return rows;
}

export function textGrid(file: string, written: string, options: TableOptions): Grid {
  // Excel's own way to name the delimiter, on a first line.
  const declared = /^"?sep=(.)"?(?=\n)/i.exec(written);
  const text = written.slice(declared?.[0].length ?? 0);
  const sample = text.split('\n', SAMPLE_LINES).map((line) => line.slice(0, 4000));
  const delimiter =
    options.delimiter ??
    (Object.keys(DELIMITERS) as Delimiter[]).find((name) => DELIMITERS[name] === declared?.[1]) ??
    detectDelimiter(file, sample, options);
  const rows =
    delimiter === 'space' ? alignedRows(file, text.split('\n')) : delimitedRows(file, text, DELIMITERS[delimiter]);
  return { file, rows, delimiter };
}
