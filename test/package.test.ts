// The package as a user gets it, installed outside the checkout. This needs the npm registry or its cache.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { devDependencies } from '../package.json';
import { launchChromium, startPreview } from './support/browser.js';
import { fractileJson } from './support/cli.js';

const root = mkdtempSync(join(tmpdir(), 'fractile-package-'));
const source = join(root, 'source');
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `
import { type ModelSpec, reliability, simulate } from 'fractile';

const model: ModelSpec = {
  period: '10 years',
  step: '1 day',
  loads: { L: { process: 'pulse', duration: '1 day', intensity: { dist: 'gumbel', location: 0, scale: 1 } } },
  effects: [{ section: 'A', effect: 'M', L: 1 }],
};

export async function answers() {
  const { targets } = await simulate(model, { histories: 4000, backend: 'cpu' });
  const { beta } = await reliability(
    { variables: { R: { dist: 'normal', mean: 9, sd: 2 } }, limitState: ({ R }) => R - 1 },
    { method: 'form' },
  );
  return { mean: targets[0].mean, beta };
}

// @ts-expect-error: the types must be real ones, which refuse this.
export const wrong: ModelSpec = { ...model, period: 10 };
`;

function expectAnswers({ mean, beta }) {
  expect(Math.abs(mean - Math.log(3650) - 0.5772157)).toBeLessThan((5 * 1.2826) / Math.sqrt(4000));
  expect(beta).toBeCloseTo(4, 5);
}

let browser = {};

// Packing builds anew, which in the checkout would pull dist/ from under the other tests.
beforeAll(async () => {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(source, file));
  run(source, 'git', 'init', '--quiet');
  run(source, 'git', 'add', '--all');
  run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '--quiet', '-m', 'Copy');
  symlinkSync(resolve('node_modules'), join(source, 'node_modules'));
  run(source, 'npm', 'pack', '--pack-destination', root);
  browser = await launchChromium();
});

afterAll(async () => {
  await browser.close?.();
  rmSync(root, { recursive: true, force: true });
});

async function inPage(url, read) {
  const page = await browser.newPage();
  await page.goto(url);
  return read(page).finally(() => page.close());
}

describe.each(['tarball', 'git'])('installed from a %s', (kind) => {
  const app = join(root, kind);
  const installed = (path) => join(app, 'node_modules', path);

  beforeAll(() => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(app, 'program.ts'), PROGRAM);
    const tarball = readdirSync(root).find((name) => name.endsWith('.tgz'));
    const from = kind === 'git' ? `git+file://${source}` : join(root, tarball);
    run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', from);
  }, 400_000);

  test('brings no test or benchmark dependency', () => {
    // The Redis client and the table reader may share small helpers with them.
    const unwanted = [...Object.keys(devDependencies), 'gpu.js'].filter((name) => name !== 'iconv-lite');
    expect(unwanted.filter((name) => existsSync(installed(name)))).toEqual([]);
  });

  test.each(['cpu', 'gpu'])('simulates on the %s backend as the checkout does', (backend) => {
    const args = ['simulate', installed('fractile/examples/reference-bridge/model.yaml'), '--histories', '100'];
    const result = JSON.parse(run(app, installed('.bin/fractile'), ...args, '--backend', backend, '--json'));
    expect(result.engine.backend).toBe(backend);
    expect(result).toEqual(fractileJson([...args, '--backend', backend]));
  });

  test('serves the preview', async () => {
    const server = await startPreview(installed('fractile/dist/cli.js'));
    expect(await inPage(server.url, (page) => page.waitForSelector('.plot'))).toBeTruthy();
    expect(await server.stop()).toBe(0);
  });

  test('is imported with its types in Node', () => {
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
    run(app, process.execPath, resolve('node_modules/typescript/bin/tsc'), ...flags, 'program.ts');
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
