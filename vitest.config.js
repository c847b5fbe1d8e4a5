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

/**
 * `npm run test:quick` takes about a minute and needs no system package. It runs every test but those that are tagged
 * `slow`, name a GPU in their title, or lie in the files below.
 */
const QUICK = {
  tagsFilter: ['!slow'],
  testNamePattern: /^(?!.*\b(gpu|llvmpipe|swiftshader)\b)/is,
  exclude: ['test/apps/{web,cluster}/**', 'test/project/{package,docs}.test.ts'],
  // With every adapter hidden, the set runs alike on a machine that has none.
  env: { FRACTILE_ADAPTER: 'none such' },
  // The files share their modules, and so load the source once.
  isolate: false,
};

export default defineConfig(({ mode }) => ({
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
    tags: [{ name: 'slow', description: 'Takes several seconds, or needs a system package.' }],
    ...(mode === 'quick' && QUICK),
  },
}));
