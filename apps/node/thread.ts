import { parentPort } from 'node:worker_threads';
import { THREAD_JOBS } from '../../host/threads/index.js';
import { serveJobs } from '../../src/device/serve.js';

serveJobs(
  {
    post: (message, transfer) => parentPort?.postMessage(message, transfer),
    onMessage: (listener) => parentPort?.on('message', listener),
  },
  THREAD_JOBS,
);
