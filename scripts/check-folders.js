// Fails if folders import each other, directly or round a ring, or if a source file lies loose in a top folder.
// Biome sees only rings of files. A folder's own files count as one more of its subfolders.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

const TOPS = ['apps', 'host', 'src'];
const RELATIVE_IMPORT = /(?:from|import\(?)\s*['`](\.\.?\/[^'`]*)/g;

const files = TOPS.flatMap((top) =>
  readdirSync(top, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => `${top}/${name.replaceAll(sep, '/')}`),
);

/** The folders in which two paths part. */
function partingOf(...paths) {
  const [a, b] = paths.map((path) => posix.dirname(path).split('/'));
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return [a, b].map((folders) => folders.slice(0, shared + 1).join('/'));
}

/** For each folder, those that it imports, with one import as evidence. */
const imports = new Map();
for (const file of files) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
    const imported = posix.join(posix.dirname(file), path);
    const [from, to] = partingOf(file, imported);
    if (from !== to) imports.set(from, (imports.get(from) ?? new Map()).set(to, `${file} imports ${imported}`));
  }
}

const faults = files.filter((file) => file.split('/').length === 2).map((file) => `${file} needs a folder.`);
const cleared = new Set();
function follow(trail) {
  const folder = trail.at(-1);
  if (cleared.has(folder)) return;
  for (const next of imports.get(folder)?.keys() ?? []) {
    if (!trail.includes(next)) {
      follow([...trail, next]);
      continue;
    }
    const ring = trail.slice(trail.indexOf(next));
    const evidence = ring.map((each, i) => imports.get(each).get(ring[i + 1] ?? next));
    faults.push([`${ring.join(' and ')} import each other:`, ...evidence].join('\n  '));
  }
  cleared.add(folder);
}
for (const folder of imports.keys()) follow([folder]);

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
