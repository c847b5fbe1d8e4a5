import { THREAD_JOBS } from '../../host/threads/index.js';
import { serveJobs } from '../../src/device/serve.js';

serveJobs(
  {
    post: (message, transfer) => postMessage(message, { transfer }),
    onMessage: (listener) => addEventListener('message', ({ data }) => listener(data)),
  },
  THREAD_JOBS,
);
