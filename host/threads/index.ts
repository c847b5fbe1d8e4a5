import type { Jobs } from '../../src/device/serve.js';

/** All that a worker thread can be asked to do. */
export const THREAD_JOBS: Jobs = {
  histories: () => import('../../src/histories/cpu/job.js'),
  piers: () => import('../../src/piers/job.js'),
  sample: () => import('../../src/sampling/job.js'),
};
