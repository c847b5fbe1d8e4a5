import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { blankCanvas } from '../../../host/report/canvas.js';
import { drawPlot } from '../../../host/report/figure.js';
import { figures, page, paragraph, table } from '../../../host/report/page.js';
import { loadColours } from '../../../host/report/palette.js';

const NAME = `"'></title></svg><script>1</script><b>&lt;`;

const bars = {
  title: NAME,
  caption: NAME,
  legend: [{ label: NAME, colour: 'red' }],
  plot: ({ say }) => ({
    y: { label: say({ en: 'Load', ja: '荷重' }) },
    x: { label: NAME },
    marks: [Plot.barY([{ name: NAME, value: 1 }], { x: 'name', y: 'value', title: 'name' })],
  }),
};

test('names stay text in every part of a page', async () => {
  const body = [paragraph(NAME), table([NAME], [[NAME]]), figures([bars], await blankCanvas())];
  const facts = [[NAME, NAME]];
  const sections = [{ title: NAME, body }];
  const { document } = parseHTML(
    page({ title: NAME, warnings: [NAME], headlines: facts, sections, provenance: facts }),
  );
  expect(document.querySelectorAll('script, b')).toHaveLength(0);
  for (const part of ['h1', 'td', 'figcaption', '.legend li', 'dd', '[aria-label="x-axis label"]']) {
    expect(document.querySelector(part).textContent).toBe(NAME);
  }
});

test('a figure takes its width and language from the canvas', async () => {
  const svg = drawPlot(bars, { ...(await blankCanvas()), width: 400, language: 'ja' });
  expect(svg.getAttribute('width')).toBe('400');
  expect(svg.textContent).toContain('荷重');
});

test('loads have distinct colours, and the usual symbols keep theirs', () => {
  const names = ['snow', 'D', 'constructor', 'L', 'EQ', 'crowd'];
  expect(new Set(names.map(loadColours(names))).size).toBe(names.length);
  expect(loadColours(names)('L')).toBe(loadColours(['L'])('L'));
});
