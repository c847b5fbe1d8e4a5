import { readdir, readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build } from 'esbuild';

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

/** The licence of every package that has code in the bundle. */
async function licences({ inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const packagesByText = new Map();
  for (const folder of new Set(folders)) {
    const { name, license } = JSON.parse(await readFile(`${folder}/package.json`, 'utf8'));
    const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = await Promise.all(files.map((file) => readFile(`${folder}/${file}`, 'utf8')));
    const text = texts.join('\n') || license;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), name]);
  }
  return Array.from(packagesByText, ([text, names]) => `## ${names.join(', ')}\n\n${text}\n`).join('\n');
}

/** Runs esbuild with the loaders that the source needs. */
export async function bundle(options) {
  const { metafile } = await build({
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2023',
    metafile: true,
    // The bundles name their sources, and must come out the same where node_modules is a link.
    preserveSymlinks: true,
    logLevel: 'warning',
    loader: { '.wgsl': 'text', '.wasm': 'binary' },
    plugins: [rawText],
    ...options,
  });
  const text = await licences(metafile);
  if (text) await writeFile(`${options.outdir}/third-party-licences.txt`, text);
}
