export type CsvCell = string | number | null;

/** Text as a CSV field. A leading apostrophe keeps a spreadsheet from running it as a formula. */
export function csvText(text: string): string {
  const isNumber = /^[+-]?\d+(\.\d+)?$/.test(text);
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) && !isNumber ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csv(rows: Iterable<readonly CsvCell[]>): string {
  const field = (cell: CsvCell) => (typeof cell === 'string' ? csvText(cell) : (cell ?? ''));
  return Array.from(rows, (row) => `${row.map(field).join(',')}\n`).join('');
}
