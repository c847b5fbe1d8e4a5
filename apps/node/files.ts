import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, messageOf } from '../../src/errors.js';
import type { Source } from '../../src/input/source.js';

const MAX_FILE_BYTES = 64 * 2 ** 20;

export async function openFile(path: string): Promise<Source> {
  const refuse = (reason: string) => new InputError(reason, { file: path });
  const unreadable = (error: NodeJS.ErrnoException): never => {
    throw refuse(error.code === 'ENOENT' ? 'no such file; check the path' : `cannot be read (${error.message})`);
  };
  const file = await stat(path).catch(unreadable);
  if (!file.isFile()) throw refuse('this is not a file; name the file itself');
  if (file.size > MAX_FILE_BYTES) throw refuse(`the file is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  return {
    name: path,
    bytes: await readFile(path).catch(unreadable),
    open: (other) => openFile(isAbsolute(other) ? other : join(dirname(path), other)),
  };
}

/** Writes a file, making its folder if need be. */
export async function saveFile(path: string, contents: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, contents);
  } catch (error) {
    throw new InputError(`cannot be written (${messageOf(error)})`, { file: path });
  }
}
