import { serveJobs } from '../../src/workers/serve.js';

serveJobs({
  post: (message, transfer) => postMessage(message, { transfer }),
  onMessage: (listener) => addEventListener('message', ({ data }) => listener(data)),
});
