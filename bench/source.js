// The package exports little, so a benchmark bundles the modules that it measures.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../scripts/bundle.js';

const exportsOf = (modules) => ({
  contents: modules.map((path) => `export * from './${path}.ts';`).join('\n'),
  resolveDir: '.',
});

export async function importSource(name, modules) {
  const outdir = `build/bench/${name}`;
  await bundle({ stdin: exportsOf(modules), outdir, platform: 'node', packages: 'external' });
  return import(pathToFileURL(resolve(outdir, 'stdin.js')));
}
