// What each of the app's pages does in the worker.
import type { Host, Output } from '../../../../host/analysis/index.js';
import type { RunControl } from '../../../../src/device/platform.js';
import type { Source } from '../../../../src/input/source.js';
import type { Look, Progress, View } from '../../protocol.js';

/** Results, whole or so far. */
export interface Outcome {
  view(look: Look): Omit<View, 'downloads'>;
  /** What can be downloaded, by file name. */
  readonly files: Readonly<Record<string, Output>>;
}

export interface Stage extends Pick<RunControl, 'backend' | 'onWarning'> {
  readonly signal: AbortSignal;
  progress(progress: Progress): void;
  show(outcome: Outcome): void;
}

/** Each file of pages/ is one. */
export interface PageWork {
  /** Reads a project through, and throws its first fault. */
  read(source: Source, host: Host): Promise<unknown>;
  /** Makes the analysis of a project. Run again after a lost device, that may go on from where it was. */
  open(source: Source): Analysis;
}

export type Analysis = (stage: Stage) => Promise<void>;
