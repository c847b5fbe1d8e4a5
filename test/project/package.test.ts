// The package as a user gets it, installed outside the checkout. This needs the npm registry or its cache.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bundleDependencies, dependencies, devDependencies, files } from '../../package.json';
import { launchChromium, startPreview } from '../support/browser.js';
import { fractileJson } from '../support/cli.js';

const root = mkdtempSync(join(tmpdir(), 'fractile-package-'));
const source = join(root, 'source');
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `
import { fit, girder, type ModelSpec, reliability, report, simulate } from 'fractile';

const model: ModelSpec = {
  period: '10 years',
  step: '1 day',
  loads: { L: { process: 'pulse', duration: '1 day', intensity: { dist: 'gumbel', location: 0, scale: 1 } } },
  effects: [{ section: 'A', effect: 'M', L: 1 }],
};

export async function answers() {
  const result = await simulate(model, { histories: 4000, backend: 'cpu' });
  const { rows } = await girder({ spans: [8], divisions: 2, loads: { D: { type: 'dead', weight: 1 } } });
  const record = new File(['speed\\n1\\n2\\n3\\n4\\n5'], 'wind.csv');
  const { parameters } = await fit(record, { dist: 'normal' });
  const { beta } = await reliability(
    { variables: { R: { dist: 'normal', mean: 9, sd: 2 } }, limitState: ({ R }) => R - 1 },
    { method: 'form' },
  );
  const page = await report(result);
  return { mean: result.targets[0].mean, beta, rows, parameters, isDrawn: page.includes('<svg') };
}

// @ts-expect-error: the types must be real ones, which refuse this.
export const wrong: ModelSpec = { ...model, period: 10 };
`;

function expectAnswers({ mean, beta, rows, parameters, isDrawn }) {
  expect(rows).toContainEqual(expect.objectContaining({ section: 'S1:0.5', effect: 'M', max: [expect.closeTo(8)] }));
  expect(parameters.mean).toBeCloseTo(3);
  expect(isDrawn).toBe(true);
  expect(Math.abs(mean - Math.log(3650) - 0.5772157)).toBeLessThan((5 * 1.2826) / Math.sqrt(4000));
  expect(beta).toBeCloseTo(4, 5);
}

/** The four ways in. A global one has a prefix of its own. */
const WAYS = ['tarball', 'git'].flatMap((from) => ['local', 'global'].map((scope) => ({ from, scope })));
const folderOf = ({ from, scope }) => join(root, `${scope}-${from}`);
const homeOf = (way) => join(folderOf(way), way.scope === 'global' ? 'lib' : '', 'node_modules/fractile');

function commit(folder) {
  run(folder, 'git', 'init', '--quiet');
  run(folder, 'git', 'add', '--all');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '--quiet', '-m', 'Copy');
}

const npm = (cwd, ...args) =>
  promisify(execFile)('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], { cwd });

let browser = {};

// Packing builds anew, which in the checkout would pull dist/ from under the other tests.
beforeAll(async () => {
  const tracked = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of tracked.filter(existsSync)) cpSync(file, join(source, file));
  commit(source);
  // Only the installs from git start from nothing. The pack borrows the checkout's tools and compiled kernels.
  symlinkSync(resolve('node_modules'), join(source, 'node_modules'));
  cpSync('build', join(source, 'build'), { recursive: true });
  const tarball = npm(source, 'pack', '--json', '--pack-destination', root).then(({ stdout }) =>
    join(root, JSON.parse(stdout)[0].filename),
  );
  // At once, since each spends much of its time waiting.
  const installs = WAYS.map(async (way) => {
    const app = folderOf(way);
    mkdirSync(app);
    if (way.scope === 'local') writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    const flags = way.scope === 'global' ? ['--global', '--prefix', app] : [];
    await npm(app, 'install', ...flags, way.from === 'git' ? `git+file://${source}` : await tarball);
  });
  await Promise.allSettled(installs);
  await Promise.all(installs);
  browser = await launchChromium();
}, 600_000);

afterAll(async () => {
  await browser.close?.();
  rmSync(root, { recursive: true, force: true });
});

async function inPage(url, read) {
  const page = await browser.newPage();
  await page.goto(url);
  return read(page).finally(() => page.close());
}

const SIMULATE = ['simulate', 'examples/reference-bridge/model.yaml', '--histories', '100'];
const fromCheckout = {};

describe.each(WAYS)('a $scope install from $from', (way) => {
  const isGlobal = way.scope === 'global';
  const home = homeOf(way);
  const command = join(folderOf(way), isGlobal ? 'bin' : 'node_modules/.bin', 'fractile');

  test('brings no test or benchmark dependency', () => {
    // The Redis client and the table reader may share small helpers with them.
    const unwanted = [...Object.keys(devDependencies), 'gpu.js'].filter((name) => name !== 'iconv-lite');
    expect(unwanted.filter((name) => existsSync(join(home, isGlobal ? 'node_modules' : '..', name)))).toEqual([]);
  });

  test.each(['cpu', 'gpu'])('simulates on the %s backend as the checkout does', (backend) => {
    const args = [...SIMULATE, '--backend', backend];
    // The report loads dependencies that the run does not.
    const report = backend === 'cpu' ? ['--out', join(folderOf(way), 'run')] : [];
    const result = JSON.parse(run(home, command, ...args, ...report, '--json'));
    expect(result.engine.backend).toBe(backend);
    fromCheckout[backend] ??= fractileJson(args);
    expect(result).toEqual(fromCheckout[backend]);
  });
});

// A package with no build to speak of shows in seconds what the real one would in a minute.
test('a global install from git replaces an earlier one, and keeps its dependencies', async () => {
  const [stub, prefix] = [join(root, 'stub'), join(root, 'upgraded')];
  cpSync('scripts/prepare.js', join(stub, 'scripts/prepare.js'));
  const needs = Object.fromEntries([...bundleDependencies, 'yaml'].map((name) => [name, dependencies[name]]));
  const manifest = { name: 'fractile', type: 'module', bin: 'cli.js', dependencies: needs, bundleDependencies };
  for (const version of ['1.0.0', '2.0.0']) {
    const scripts = { prepare: 'node scripts/prepare.js', build: 'exit 0' };
    writeFileSync(join(stub, 'package.json'), JSON.stringify({ ...manifest, version, scripts }));
    writeFileSync(join(stub, 'cli.js'), `#!/usr/bin/env node\nimport 'yaml'; console.log('${version}');`);
    await npm(stub, 'install', '--package-lock-only', '--ignore-scripts');
    commit(stub);
    // Before npm 11 the second install in the clone fails ahead of any script, as the manual says.
    if (Number.parseInt(run(root, 'npm', '--version'), 10) < 11)
      await npm(root, 'uninstall', '--global', '--prefix', prefix, 'fractile');
    await npm(root, 'install', '--global', '--prefix', prefix, `git+file://${stub}`);
    expect(run(root, join(prefix, 'bin/fractile'))).toBe(`${version}\n`);
    expect(readdirSync(join(prefix, 'lib/node_modules'))).toEqual(['fractile']);
  }
});

// So what holds for one install below holds for the others.
test('every way installs the same files', () => {
  const [first, ...others] = WAYS.map((way) => {
    const home = homeOf(way);
    const shipped = files.flatMap((folder) =>
      readdirSync(join(home, folder), { recursive: true }).map((path) => join(folder, path)),
    );
    const digest = (path) =>
      createHash('sha256')
        .update(readFileSync(join(home, path)))
        .digest('hex');
    const paths = ['package.json', ...shipped].filter((path) => statSync(join(home, path)).isFile());
    return Object.fromEntries(paths.map((path) => [path, digest(path)]));
  });
  expect(first).toHaveProperty(['dist/cli.js']);
  for (const other of others) expect(other).toEqual(first);
});

describe('in a project, the package', () => {
  const app = folderOf({ from: 'git', scope: 'local' });
  const installed = (path) => join(app, 'node_modules', path);

  beforeAll(() => writeFileSync(join(app, 'program.ts'), PROGRAM));

  test('serves the preview', async () => {
    const server = await startPreview(installed('fractile/dist/cli.js'));
    expect(await inPage(server.url, (page) => page.waitForSelector('.plot'))).toBeTruthy();
    expect(await server.stop()).toBe(0);
  });

  test("is imported with its types in Node, and the manual's examples compile", () => {
    const blocks = [...readFileSync('docs/library.md', 'utf8').matchAll(/^```js.*\n([\s\S]*?)^```/gm)];
    expect(blocks).not.toEqual([]);
    const examples = blocks.map(([, code], i) => {
      writeFileSync(join(app, `example-${i}.ts`), code);
      return `example-${i}.ts`;
    });
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
    run(app, process.execPath, resolve('node_modules/typescript/bin/tsc'), ...flags, 'program.ts', ...examples);
    const script = `import('./program.js').then((p) => p.answers()).then((found) => console.log(JSON.stringify(found)))`;
    expectAnswers(JSON.parse(run(app, process.execPath, '--eval', script)));
  });

  test('is imported with its types in a Vite app, built and in development', async () => {
    const flags = ['--strict', '--module', 'esnext', '--moduleResolution', 'bundler', '--customConditions', 'browser'];
    run(
      app,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      ...flags,
      '--target',
      'es2022',
      '--noEmit',
      'program.ts',
    );
    const script = `import { answers } from './program.ts'; answers().then((found) => { window.found = found; });`;
    writeFileSync(join(app, 'index.html'), `<script type="module">${script}</script>`);
    const address = { host: '127.0.0.1', port: 0 };
    const config = { root: app, configFile: false, logLevel: 'error', server: address, preview: address };
    await build(config);
    for (const server of [await preview(config), await (await createServer(config)).listen()]) {
      const read = async (page) => (await page.waitForFunction(() => window.found)).jsonValue();
      expectAnswers(await inPage(server.resolvedUrls.local[0], read).finally(() => server.close()));
    }
  });
});
