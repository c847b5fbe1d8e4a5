import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../../src/workers/serve.js';

serveJobs({
  post: (message, transfer) => parentPort?.postMessage(message, transfer),
  onMessage: (listener) => parentPort?.on('message', listener),
});
