import type { Source } from '../../src/input/source.js';
import { decodeText } from '../../src/input/text.js';
import type { InputFile, ReportCanvas } from './page.js';

/** The inputs as a report quotes them. Take them before the analysis, since a caller may go on to change its data. */
export const quoted = (...sources: readonly Source[]): InputFile[] =>
  sources.map((source) => ({
    name: source.name,
    text: 'data' in source ? JSON.stringify(source.data, null, 2) : decodeText(source),
  }));

/** A document to draw figures in, on any platform and in any thread. */
export async function blankCanvas(files?: readonly InputFile[]): Promise<ReportCanvas> {
  const { parseHTML } = await import('linkedom/worker');
  return { document: parseHTML('<!doctype html><html><body></body></html>').document, files };
}
