// The manual's examples, run as written. A page's `sh` blocks run in order in one folder. A block marked `file=NAME` is
// saved there, and each line of one marked `output` must have been printed by the block before it.
// The `python` blocks of docs/python.md make up one script.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, fractile, scratch } from '../support/cli.js';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []))];
/** Debian's packages serve only its own Python, which another may hide on the path. */
const PYTHON = process.env.PYTHON ?? (existsSync('/etc/debian_version') ? '/usr/bin/python3' : 'python3');
const FENCE = /^```(.*)\n([\s\S]*?)^```$/gm;

const textOf = (page) => readFileSync(page, 'utf8');
const blocksOf = (page) => [...textOf(page).matchAll(FENCE)].map(([, info, body]) => ({ info, body }));
const proseOf = (page) => textOf(page).replace(FENCE, '');

/** The examples, with the package installed beside them. */
function project() {
  const folder = scratch({ fractile: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(join(folder, 'fractile'), 0o755);
  cpSync('examples', join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/fractile'));
  return folder;
}

test.each(PAGES.filter((page) => blocksOf(page).some(({ info }) => info === 'sh')))(
  'the examples of %s run',
  (page) => {
    const cwd = project();
    const env = { ...process.env, PATH: `${cwd}:${process.env.PATH}` };
    let printed = '';
    for (const { info, body } of blocksOf(page)) {
      const file = /file=(\S+)/.exec(info)?.[1];
      if (file) writeFileSync(join(cwd, file), body);
      if (info.endsWith(' output')) for (const line of body.split('\n')) expect(printed).toContain(line);
      if (info !== 'sh') continue;
      const { status, stdout, stderr } = spawnSync('sh', ['-ec', body], { cwd, env, encoding: 'utf8' });
      expect(status, `${body}\n${stderr}`).toBe(0);
      printed = stdout;
    }
  },
);

test('the examples of docs/python.md run', () => {
  const cwd = project();
  const blocks = blocksOf('docs/python.md');
  const script = [];
  for (const { info, body } of blocks) {
    const file = /file=(\S+)/.exec(info)?.[1];
    if (file) writeFileSync(join(cwd, file), body);
    else if (info === 'python') script.push(body);
  }
  // What the page says in prose.
  script.push(`
fractile("simulate", {**model, "effects": pd.DataFrame(model["effects"]).to_dict("records"), "seed": pd.Series([2])[0]},
         "--histories", 10)`);
  writeFileSync(join(cwd, 'study.py'), script.join('\n'));
  // A locale that is not UTF-8, as on Windows.
  const locale = { LC_ALL: 'C', PYTHONUTF8: '0', PYTHONCOERCECLOCALE: '0', PYTHONIOENCODING: 'utf-8' };
  const env = { ...process.env, ...locale, PATH: `${cwd}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync(PYTHON, ['study.py'], { cwd, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout.replace(/ +$/gm, '')).toBe(
    blocks.flatMap(({ info, body }) => (info.endsWith(' output') ? [body] : [])).join(''),
  );
  expect(stderr).toMatch(/UserWarning: .*histories/);
  expect(readFileSync(join(cwd, 'fractiles.csv'), 'utf8')).toMatch(
    /^\ufeffsection,effect,p,value,D,L\r\nmidspan,M,0.5,/,
  );
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
  for (const page of PAGES) {
    for (const [link, path, anchor] of proseOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(target), `${page}: ${link}`).toBe(true);
      if (anchor) expect(anchorsOf(target), `${page}: ${link}`).toContain(anchor);
    }
  }
});

test('every path that a page names exists', () => {
  const paths = /`((?:apps|bench|data|examples|host|shaders|src|test)\/[\w./-]*)`/g;
  const named = PAGES.flatMap((page) => [...proseOf(page).matchAll(paths)].map(([, path]) => path));
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});

test('the README lists every page, and the reference every command', () => {
  for (const page of PAGES.slice(1)) expect(textOf('README.md')).toContain(`(${page})`);
  const commands = [...fractile(['--help']).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(([, name]) => name);
  expect(commands).toContain('simulate');
  for (const name of commands) expect(textOf('docs/commands.md')).toContain(`\`fractile ${name}`);
});
