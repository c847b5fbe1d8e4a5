import * as z from 'zod';

export const DELIMITERS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' } as const;
export type Delimiter = keyof typeof DELIMITERS;

/** What settles a table that could be read in two ways. Each is found from the file unless given. */
export const tableOptionsSchema = z.strictObject({
  encoding: z.string().optional().describe('Such as shift_jis or windows-1252.'),
  delimiter: z.enum(Object.keys(DELIMITERS) as Delimiter[]).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  sheet: z.string().optional().describe('The name of a sheet of an xlsx workbook, or its number from 1.'),
  headerLine: z.int().min(0).optional().describe('The line that names the columns, or 0 if none does.'),
});

export interface TableOptions extends z.output<typeof tableOptionsSchema> {
  /** Recognises the header by its names, as `columnKey` gives them. Otherwise it is the text above the numbers. */
  isHeader?(keys: readonly string[]): boolean;
  /** How this user would set an option, for messages. By default as a flag. */
  spell?(option: string, value: string): string;
}

export function spellOption({ spell }: TableOptions, option: string, value: string): string {
  return spell?.(option, value) ?? `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)} ${value}`;
}
