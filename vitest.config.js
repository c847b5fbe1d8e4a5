import { readFileSync } from 'node:fs';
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
  // Dawn reads the process's own environment, which worker threads cannot set.
  test: { include: ['test/**/*.test.ts'], pool: 'forks', testTimeout: 180_000, hookTimeout: 180_000 },
});
