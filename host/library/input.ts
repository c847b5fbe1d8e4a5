// What a library function takes in place of a command's file.
import { InputError } from '../../src/base/errors.js';
import { MissingFile, memorySource, type Source } from '../../src/input/source.js';
import { csv } from '../report/csv.js';

/** A file's path, in Node, or the file itself, or its bytes. */
export type FileInput = string | File | Uint8Array;
/** The same, or what the file would say, as plain data. */
export type Input<Spec> = Spec | FileInput;
/** One column of numbers, or rows by column name. */
export type Rows = ArrayLike<number> | readonly Readonly<Record<string, string | number | null | undefined>>[];

const isFile = (given: unknown): given is File => typeof (given as File | undefined)?.arrayBuffer === 'function';
export const isFileInput = (given: unknown): given is FileInput =>
  typeof given === 'string' || given instanceof Uint8Array || isFile(given);
const isList = (given: unknown): given is Rows =>
  !isFileInput(given) && (Array.isArray(given) || ArrayBuffer.isView(given));

/** The table options of rows that became a CSV file here, of which nothing need be guessed. */
export const layoutOf = (given: unknown) =>
  isList(given) && !isFileInput(given[0]) ? ({ delimiter: 'comma', decimal: 'point', headerLine: 1 } as const) : {};

const noDisk: Source['open'] = async (path) => {
  throw new MissingFile('there is no disk here; give it as a File, or among the option files', { file: path });
};

function csvOf(rows: Rows, heading: string): string {
  const records = Array.from(rows as ArrayLike<unknown>, (row) =>
    typeof row === 'object' && row !== null ? (row as Record<string, unknown>) : { [heading]: row },
  );
  const names = [...new Set(records.flatMap(Object.keys))];
  // NaN stands for a gap, as it does in a file. An empty cell would make an empty line of a single column.
  const cell = (value: unknown) =>
    value instanceof Date ? value.toJSON() : typeof value === 'number' ? value : String(value ?? Number.NaN);
  return csv([names, ...records.map((record) => names.map((name) => cell(record[name])))]);
}

/** Turns one call's inputs into sources. A path finds one of `files` first, and then the disk. */
export class Inputs {
  private constructor(readonly open: Source['open']) {}

  static async of(files: readonly File[] = [], disk = noDisk): Promise<Inputs> {
    if (!Array.isArray(files) || !files.every(isFile))
      throw new InputError('options: files: give a list of File objects');
    const contents = await Promise.all(files.map(async (file) => [file.name, await bytesOf(file)]));
    const supplied = memorySource('', '', Object.fromEntries(contents));
    const open: Source['open'] = (path) =>
      supplied.open(path).then(
        (found) => ({ ...found, open }),
        () => disk(path),
      );
    return new Inputs(open);
  }

  /** `name` is what messages call plain data. */
  async document(given: unknown, name: string): Promise<Source> {
    if (typeof given === 'string') return this.open(given);
    if (given instanceof Uint8Array) return { name, bytes: given, open: this.open };
    if (isFile(given)) return { name: given.name || name, bytes: await bytesOf(given), open: this.open };
    return { name, bytes: new Uint8Array(), data: given, open: this.open };
  }

  /** Rows are read as a CSV file would be, so line 2 of a message is the first of them. */
  async table(given: unknown, name: string, heading = 'value'): Promise<Source> {
    if (isFileInput(given)) return this.document(given, name);
    if (isList(given) && !Array.isArray(given[0])) return memorySource(name, csvOf(given, heading));
    throw new InputError('give a path, a File, or a list of numbers or of rows such as { year: 2001, speed: 31 }', {
      file: name,
    });
  }
}

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}
