import { InputError } from '../base/errors.js';

/** A user's file, from a disk, an upload or memory. `name` is what messages call it. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** A caller's own object, in place of the bytes of a YAML or JSON file. */
  readonly data?: unknown;
  /** Opens a file that this one names, by a path relative to this one. */
  open(path: string): Promise<Source>;
}

export class MissingFile extends InputError {}

/** A file in memory. `others` are the files that it may name; a path finds one by its last part too. */
export function memorySource(
  name: string,
  contents: string | Uint8Array,
  others: Readonly<Record<string, string | Uint8Array>> = {},
): Source {
  return {
    name,
    bytes: typeof contents === 'string' ? new TextEncoder().encode(contents) : contents,
    async open(path) {
      const found = [path, baseName(path)].find((candidate) => Object.hasOwn(others, candidate));
      if (found === undefined) throw new MissingFile('no such file; supply it too', { file: path });
      return memorySource(found, others[found], others);
    },
  };
}

export const baseName = (path: string): string => path.replace(/.*[\\/]/s, '');
