// From an xlsx workbook to a grid for each sheet.
import { InputError, messageOf } from '../base/errors.js';
import { addRow, type Cell, type Grid, type Row } from './grid.js';
import { fold, quote, suggestion } from './names.js';
import type { Source } from './source.js';

const MAX_UNPACKED_BYTES = 256 * 2 ** 20;

const startsWith = (bytes: Uint8Array, ...signature: number[]) => signature.every((byte, i) => bytes[i] === byte);
const isZip = (bytes: Uint8Array) => startsWith(bytes, 0x50, 0x4b, 3, 4);
const isOldExcel = (bytes: Uint8Array) => startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0);
export const isWorkbook = ({ bytes }: Source): boolean => isZip(bytes) || isOldExcel(bytes);

/** The sizes that the zip's central directory declares. */
function unpackedBytes(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const signedAt = (offset: number, signature: number) => view.getUint32(offset, true) === signature;
  let end = bytes.length - 22;
  while (end >= 0 && !signedAt(end, 0x06054b50)) end--;
  let total = 0;
  for (let at = end < 0 ? 0 : view.getUint32(end + 16, true); at + 46 <= end && signedAt(at, 0x02014b50); ) {
    total += view.getUint32(at + 24, true);
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return total;
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  // A day is stored as a fraction, which can fall a millisecond short of the hour.
  if (value instanceof Date) return new Date(Math.round(+value / 1000) * 1000).toJSON()?.slice(0, 19) ?? '';
  return String(value ?? '').trim();
}

/** Every sheet that has cells, or only the one asked for. */
export async function workbookGrids({ name: file, bytes }: Source, wanted?: string): Promise<Grid[]> {
  const refuse = (reason: string) => new InputError(reason, { file });
  if (isOldExcel(bytes)) throw refuse('this is an xls workbook, or has a password; save it as plain xlsx or as CSV');
  if (unpackedBytes(bytes) > MAX_UNPACKED_BYTES) {
    throw refuse(
      `the workbook unpacks to over the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MiB; save the sheet as CSV`,
    );
  }
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch((error) => {
    throw refuse(`cannot be read as an xlsx workbook (${messageOf(error)}); save it again as xlsx or as CSV`);
  });
  const gridOf = ({ sheet, data }: (typeof sheets)[number]): Grid => {
    const rows: Row[] = [];
    for (const [i, cells] of data.entries()) addRow(rows, file, i + 1, Array.from(cells, cellOf));
    return { file: sheets.length > 1 ? `${file}[${sheet}]` : file, rows };
  };
  if (wanted === undefined) return sheets.map(gridOf).filter(({ rows }) => rows.length > 0);

  const chosen = sheets.find(({ sheet }) => fold(sheet) === fold(wanted)) ?? sheets[Number(wanted) - 1];
  if (!chosen)
    throw refuse(
      `no sheet is called ${quote(wanted)}; ${suggestion(
        wanted,
        sheets.map(({ sheet }) => sheet),
      )}`,
    );
  return [gridOf(chosen)];
}
