// A project as the readers take it, and their errors as the page shows them.
import { AnalysisError, InputError, messageOf } from '../../../src/base/errors.js';
import { memorySource, type Source } from '../../../src/input/source.js';
import type { Project } from '../project.js';
import type { Fault } from '../protocol.js';

export const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

/** `used` gathers the names of the files that are opened. */
export async function sourceOf({ name, text, files }: Project, used = new Set<string>()): Promise<Source> {
  const contents = await Promise.all(Array.from(files, async ([file, blob]) => [file, await bytesOf(blob)]));
  const watched = (source: Source): Source => ({
    ...source,
    async open(path) {
      const opened = await source.open(path);
      used.add(opened.name);
      return watched(opened);
    },
  });
  return watched(memorySource(name, text, Object.fromEntries(contents)));
}

export function faultOf(error: unknown, document?: string): Fault {
  const message = messageOf(error);
  if (error instanceof AnalysisError) return { message, reason: message };
  if (!(error instanceof InputError)) {
    const unexpected = {
      en: `Fractile failed unexpectedly: ${message}`,
      ja: `予期しないエラーが発生しました：${message}`,
    };
    return { message: unexpected, reason: unexpected };
  }
  const { place, reason } = error;
  if (!place || place.file !== document) return { message, reason };
  // At its field, a reason need not begin with the field's keys.
  const path = place.path?.map(String);
  return { message, reason: path?.length ? reason.replace(/^.*?: /, '') : reason, path, line: place.line };
}
