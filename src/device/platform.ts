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
  /** WebGPU adapters, best first, found as they are asked for. Each is fresh, since an adapter gives one device. */
  adapters(wanted: 'hardware' | 'any'): AsyncIterable<GPUAdapter>;
  /** What to tell a user who asks for the GPU and has no adapter. */
  readonly adapterAdvice: string;
  readonly cores: number;
  /** Starts a thread that runs `serveJobs`. */
  startThread(): Thread;
}

export type BackendChoice = 'auto' | 'gpu' | 'cpu';

/** What a result says of the machine that computed it. */
export interface Engine {
  /** `mixed` where shards or workers of both kinds shared a run. */
  readonly backend: 'gpu' | 'cpu' | 'mixed';
  readonly adapter: string;
}

/** The options that every long computation takes. */
export interface RunControl {
  readonly backend?: BackendChoice;
  /** CPU backend only. Defaults to every core. */
  readonly threads?: number;
  /** The version of the random stream of load histories. By default, the one that is quicker for the model. */
  readonly stream?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number, engine?: Engine) => void;
}
