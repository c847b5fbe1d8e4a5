// How soon the browser app plots after a load and after an edit, and whether typing stalls. There is no WebGPU adapter.
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium, startPreview } from '../test/support/browser.js';

/** In ms. A keystroke's is the usual bound on a responsive page's interaction to next paint. */
const GOALS = { load: 2000, edit: 1000, keystroke: 200 };
const LOADS = 5;
/** A new window starts processes of Chromium's own, which would otherwise share the cores with the load. */
const SETTLING_MS = 2000;
const FIELD = 'input[name="loads.L.intensity.mean"]';

/** In the page: notes when a current plot is first there after each keystroke, and how long each takes to paint. */
function watch() {
  const marks = { typed: 0, plotted: undefined, keystrokes: [] };
  Object.assign(window, { marks });
  addEventListener('keydown', ({ timeStamp }) => {
    Object.assign(marks, { typed: timeStamp, plotted: undefined });
    requestAnimationFrame(() => setTimeout(() => marks.keystrokes.push(performance.now() - timeStamp)));
  });
  new MutationObserver(() => {
    marks.plotted = document.querySelector('.view:not(.stale) .plot')
      ? (marks.plotted ?? performance.now())
      : undefined;
  }).observe(document, { subtree: true, childList: true, attributes: true });
}

async function plotted(page) {
  await page.waitForFunction(() => marks.plotted, { polling: 100 });
  return page.evaluate(() => marks.plotted - marks.typed);
}

const server = await startPreview();
const browser = await launchChromium();
const times = { load: [], edit: [], keystroke: [] };
for (let round = 0; round < LOADS; round++) {
  // A new context has an empty cache.
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.evaluateOnNewDocument(watch);
  await sleep(SETTLING_MS);
  await page.goto(server.url);
  times.load.push(await plotted(page));
  // Edits land at every stage of a run, from its first batches to its end.
  for (const [i, pause] of [0, 400, 1200, 2500].entries()) {
    await sleep(pause + 150 * round);
    await page.click(FIELD, { count: 3 });
    await page.keyboard.type(`0.4${round}${i + 1}`, { delay: 80 });
    times.edit.push(await plotted(page));
  }
  times.keystroke.push(...(await page.evaluate(() => marks.keystrokes)));
  await context.close();
}
await browser.close();
await server.stop();

const rows = Object.entries(times).map(([name, list]) => {
  const sorted = list.toSorted((a, b) => a - b).map(Math.round);
  if (sorted.at(-1) > GOALS[name]) process.exitCode = 1;
  return [
    name,
    { count: list.length, 'median ms': sorted[list.length >> 1], 'worst ms': sorted.at(-1), 'goal ms': GOALS[name] },
  ];
});
console.table(Object.fromEntries(rows));
