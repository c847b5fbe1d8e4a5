/// <reference types="@webgpu/types" preserve="true" />

/** One end of a channel between two threads. */
export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  onMessage(listener: (message: unknown) => void): void;
}

export interface Thread extends Port {
  onError(listener: (error: Error) => void): void;
  stop(): void;
}

/** All that the engine needs from Node or a browser. */
export interface Platform {
  /**
   * WebGPU adapters, hardware first, found as they are asked for. Each is fresh, since an adapter gives one device.
   * Throws if WebGPU itself fails to load.
   */
  adapters(wanted: 'hardware' | 'any'): AsyncIterable<GPUAdapter>;
  /** Narrows the adapters of a run that names none. */
  readonly adapterFilter?: string;
  /** What to tell a user who asks for the GPU and has no adapter. */
  readonly adapterAdvice: string;
  readonly cores: number;
  /** Starts a thread that runs `serveJobs`. */
  startThread(): Thread;
}

export type BackendChoice = 'auto' | 'gpu' | 'cpu';

/** What a result says of the machine that computed it. */
export interface Engine {
  /** `mixed` where both kinds shared a run: shards, workers, or a failed GPU and the CPU after it. */
  readonly backend: 'gpu' | 'cpu' | 'mixed';
  readonly adapter: string;
}

/** One description of all the engines that took part in a run. */
export function joinEngines(a: Engine | undefined, b: Engine): Engine {
  if (!a) return b;
  const adapters = new Set([a, b].flatMap(({ adapter }) => adapter.split('; ')));
  return { backend: a.backend === b.backend ? a.backend : 'mixed', adapter: [...adapters].sort().join('; ') };
}

/** Where to compute. */
export interface DeviceControl {
  readonly backend?: BackendChoice;
  /** Part of an adapter's name, its number in `doctor`, several numbers with commas between, or `all`. */
  readonly adapter?: string;
  /** CPU backend only. Defaults to every core. */
  readonly threads?: number;
  /** Hears why a GPU was given up. */
  readonly onWarning?: (warning: string) => void;
}

/** The options that every long computation takes. */
export interface RunControl extends DeviceControl {
  /** The version of the random stream of load histories. By default, the one that is quicker for the model. */
  readonly stream?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number, engine?: Engine) => void;
}
