// Chromium and the preview server, for the tests and the benchmarks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import puppeteer from 'puppeteer-core';

const PLACES = [
  process.env.CHROMIUM,
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/usr/bin/google-chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

/** With `webgpu` a machine without a GPU offers SwiftShader. Without it there is no adapter. */
export function launchChromium({ webgpu = false } = {}) {
  const executablePath = PLACES.find((path) => path && existsSync(path));
  if (!executablePath) throw new Error('Chromium was not found; install it, or set CHROMIUM to its path');
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const adapter = webgpu ? ['--enable-unsafe-webgpu', '--enable-unsafe-swiftshader'] : ['--disable-gpu'];
  const defaultViewport = { width: 1440, height: 900 };
  return puppeteer.launch({
    executablePath,
    args: [...sandbox, ...adapter],
    defaultViewport,
    protocolTimeout: 900_000,
  });
}

export async function startPreview(cli = 'dist/cli.js') {
  const child = spawn(process.execPath, [cli, 'preview', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [output] = await once(child.stdout, 'data');
  return {
    url: /http\S+/.exec(output)[0],
    async stop() {
      child.kill('SIGINT');
      return (await once(child, 'exit'))[0];
    },
  };
}
