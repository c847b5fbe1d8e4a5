// The reference bridge in Chromium: Fractile's kernels beside the direct method in gpu.js. Fractile's times are of a
// whole call, with planning and compilation. Those of gpu.js start once its kernels have run a first history.
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { readModel } from '../dist/index.js';
import { bundle } from '../scripts/bundle.js';
import { launchChromium } from '../test/support/browser.js';
import { rounded } from './timing.js';
import { MODEL, workload, worstError } from './workload.js';

const GPUJS_MODES = ['webgpu', 'webasm', 'cpu'];
const GPUJS_HISTORIES = 61;
const HISTORIES = { gpu: 2000, cpu: 20_000 };

execSync('npm install --omit=optional --ignore-scripts --no-package-lock --no-audit --no-fund', { cwd: 'bench/gpujs' });
await bundle({ entryPoints: ['apps/browser/index.ts'], outdir: 'build/bench/browser', splitting: false });
const SCRIPTS = new Map([
  ['/gpu.js', 'bench/gpujs/node_modules/gpu.js/dist/gpu-browser.js'],
  ['/direct.js', 'bench/gpujs/direct.js'],
  ['/fractile.js', 'build/bench/browser/index.js'],
]);

// Isolation gives gpu.js the shared memory that its threads need.
const server = createServer(({ url }, response) => {
  response.writeHead(200, {
    'content-type': SCRIPTS.has(url) ? 'text/javascript; charset=utf-8' : 'text/html',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  });
  response.end(
    SCRIPTS.has(url)
      ? readFileSync(SCRIPTS.get(url))
      : '<script src="gpu.js"></script><script src="direct.js"></script>',
  );
});
await once(server.listen(0, '127.0.0.1'), 'listening');

async function inChromium(work, ...args) {
  const browser = await launchChromium({ webgpu: true });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return await page.evaluate(work, ...args);
  } finally {
    await browser.close();
  }
}

async function gpuJs(mode, bridge, histories) {
  const history = globalThis.directMethod(mode, bridge);
  await history();
  const started = performance.now();
  const severities = [];
  while (severities.length < histories) severities.push(await history());
  const medians = severities[0].map((_, t) => severities.map((row) => row[t]).sort((a, b) => a - b)[histories >> 1]);
  return { histories, ms: performance.now() - started, medians: medians.map((value, t) => (t % 2 ? -value : value)) };
}

async function fractile(backend, model, histories) {
  const { simulate } = await import('/fractile.js');
  const started = performance.now();
  const { targets, engine } = await simulate(model, { backend, histories, fractiles: [0.5] });
  return {
    histories,
    ms: performance.now() - started,
    medians: targets.map(({ fractiles }) => fractiles[0].value),
    engine,
  };
}

const runs = new Map();
for (const mode of GPUJS_MODES) runs.set(`gpu.js, ${mode}`, await inChromium(gpuJs, mode, workload(), GPUJS_HISTORIES));
const perHistory = ({ ms, histories }) => ms / histories;
const baseline = Math.min(...[...runs.values()].map(perHistory));
for (const [backend, histories] of Object.entries(HISTORIES)) {
  const run = await inChromium(fractile, backend, await readModel(MODEL), histories);
  runs.set(`Fractile, ${run.engine.adapter.split(',')[0]}`, run);
}
server.close();

const rows = Array.from(runs, ([name, run]) => ({
  name,
  histories: run.histories,
  'ms a history': rounded(perHistory(run)),
  'times the best gpu.js': rounded(baseline / perHistory(run)),
  'worst median, SE': rounded(worstError(run.medians, 0.5, run.histories)),
}));
console.table(rows);
if (!rows.every((row) => row['worst median, SE'] <= 5))
  throw new Error('a median is over 5 standard errors from the exact one');
