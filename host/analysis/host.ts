// What an app lends to an analysis: devices, files, and somewhere to tell of progress and warnings.
import type { Engine, Platform, RunControl } from '../../src/device/platform.js';
import type { Source } from '../../src/input/source.js';
import type { TableOptions } from '../../src/input/table-options.js';
import type { LoadModel } from '../../src/model/model.js';
import type { SimulationOptions } from '../runs/simulate.js';
import type { Simulation } from '../runs/simulation.js';
import type { Warnings } from './warnings.js';

export type Unit = 'histories' | 'samples' | 'targets' | 'cases' | 'time histories' | 'points';

export interface RunRequest extends SimulationOptions {
  /** Those that the run is made for. A stored run notes them for `merge`. */
  readonly fractiles: readonly number[];
  /** Keeps the run's checkpoints. */
  readonly folder?: string;
  /** A file for every history's extremes. */
  readonly extremes?: string;
}

/** Runs histories where there is more than memory: folders that keep them, and perhaps a cluster. */
export interface Runs {
  /** The stream version of the run in a folder, if there is one. */
  streamIn(folder: string): Promise<number | undefined>;
  simulate(model: LoadModel, request: RunRequest): Promise<Simulation>;
}

export interface Host extends Omit<RunControl, 'onProgress' | 'onWarning'>, Pick<TableOptions, 'spell'> {
  readonly platform: Platform;
  /** Opens a file that an option names. */
  readonly open: Source['open'];
  readonly warnings: Warnings;
  readonly runs?: Runs;
  readonly onProgress?: (done: number, total: number, unit: Unit, engine?: Engine) => void;
}

/** For one stage of an analysis, which counts its progress in `unit`. */
export function controlOf(host: Host, unit: Unit): RunControl {
  const { backend, adapter, threads, stream, signal, warnings, onProgress } = host;
  return {
    ...{ backend, adapter, threads, stream, signal },
    onWarning: (warning) => warnings.add(warning),
    onProgress: onProgress && ((done, total, engine) => onProgress(done, total, unit, engine)),
  };
}
