import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Platform } from '../../src/device/platform.js';
import { adapterAdvice, findAdapters } from './adapters.js';

/** The package's own folder, whether this runs from source or from dist/. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve('fractile/package.json'));

export const nodePlatform: Platform = {
  adapters: findAdapters,
  get adapterFilter() {
    return process.env.FRACTILE_ADAPTER;
  },
  get adapterAdvice() {
    return adapterAdvice();
  },
  cores: availableParallelism(),
  startThread() {
    // The caller's own flags, such as --input-type, may not apply to a file.
    const worker = new Worker(join(packageRoot, 'dist/thread.js'), { execArgv: [] });
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      onMessage: (listener) => worker.on('message', listener),
      onError: (listener) => worker.on('error', listener),
      stop: () => void worker.terminate(),
    };
  },
};
