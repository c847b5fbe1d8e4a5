// Bundles the library, the command line and the worker thread into dist/.
import { readFile, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { compileKernels } from './compile-kernels.js';

/** Inlines `import text from './file?raw'`, as Vite does for the tests. */
const rawText = {
  name: 'raw-text',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -'?raw'.length)),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /./ }, async ({ path, suffix }) =>
      suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined,
    );
  },
};

await compileKernels();
await rm('dist', { recursive: true, force: true });
await build({
  entryPoints: { index: 'apps/node/index.ts', cli: 'apps/cli/main.ts', thread: 'apps/node/thread.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  loader: { '.wgsl': 'text', '.wasm': 'binary' },
  plugins: [rawText],
  logLevel: 'warning',
});
