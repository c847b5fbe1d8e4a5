import { availableParallelism } from 'node:os';
import type { Platform } from '../../src/device/platform.js';
import { adapterAdvice, findAdapters } from './adapters.js';
import { takeWorker } from './workers.js';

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
    const worker = takeWorker();
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      onMessage: (listener) => worker.on('message', listener),
      onError: (listener) => worker.on('error', listener),
      stop: () => void worker.terminate(),
    };
  },
};
