import type { Source } from '../../src/input/source.js';
import { decodeText } from '../../src/input/text.js';
import type { InputFile, ReportCanvas } from './page.js';

const quoted = (source: Source): InputFile => ({
  name: source.name,
  text: 'data' in source ? JSON.stringify(source.data, null, 2) : decodeText(source),
});

/** A document to draw figures in, on any platform and in any thread, with the inputs that a report quotes. */
export async function blankCanvas(inputs: readonly Source[] = []): Promise<ReportCanvas> {
  const { parseHTML } = await import('linkedom/worker');
  return { document: parseHTML('<!doctype html><html><body></body></html>').document, files: inputs.map(quoted) };
}
