import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** Loads shaders and compiled kernels as scripts/build.js does. */
const assets = {
  name: 'assets',
  enforce: 'pre',
  load(path) {
    if (path.endsWith('.wgsl')) return `export default ${JSON.stringify(readFileSync(path, 'utf8'))}`;
    if (path.endsWith('.wasm')) return `export default Buffer.from('${readFileSync(path, 'base64')}', 'base64')`;
  },
};

export default defineConfig({
  plugins: [assets],
  test: {
    // Otherwise a report's style sheets are imported as empty.
    css: true,
    include: ['test/**/*.test.ts'],
    // Dawn reads the process's own environment, which worker threads cannot set.
    pool: 'forks',
    // Many tests wait on installs and other processes, so two at once pay even on two cores.
    maxWorkers: Math.max(2, availableParallelism() >> 1),
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
