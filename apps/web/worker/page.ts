// What each of the app's pages does in the worker.
import type { ReportCanvas } from '../../../host/report/page.js';
import type { RunControl } from '../../../src/device/platform.js';
import type { Source } from '../../../src/input/source.js';
import type { Page } from '../project.js';
import type { Look, Progress, View } from '../protocol.js';

/** Results, whole or so far. */
export interface Outcome {
  view(look: Look): Omit<View, 'downloads'>;
  /** What can be downloaded, by file name. */
  readonly files: Readonly<Record<string, (canvas: ReportCanvas) => string | Promise<string>>>;
}

export interface Stage extends Pick<RunControl, 'backend' | 'onWarning'> {
  readonly signal: AbortSignal;
  progress(progress: Progress): void;
  show(outcome: Outcome): void;
}

/** Run again after a lost device, it may go on from where it was. */
export type Analysis = (stage: Stage) => Promise<void>;

/** Reads and checks a project. Each file of pages/ exports one as `open`. */
export type Open = (source: Source, control: RunControl) => Promise<Analysis>;

export async function loadPage(page: Page): Promise<Open> {
  return (await import(`./pages/${page}.ts`)).open;
}
