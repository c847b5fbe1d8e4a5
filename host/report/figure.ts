// A figure is data and Observable Plot options. It knows nothing of the page or app that shows it.
import { type PlotOptions, plot } from '@observablehq/plot';
import { Html, html } from './html.js';
import { type Language, type Phrase, translate } from './phrase.js';

export interface LegendEntry {
  readonly label: Phrase;
  readonly colour: string;
  /** A box unless given. */
  readonly mark?: 'box' | 'line' | 'dash' | 'dot' | 'ring';
}

export interface Figure {
  readonly title: Phrase;
  readonly caption?: Phrase;
  readonly legend?: readonly LegendEntry[];
  /**
   * Size, margins and type have defaults. Use `legend` above rather than Plot's own legend, title and caption.
   * @internal Left out of the published types, since Plot's need those of d3, which a user may not have.
   */
  plot(view: { readonly width: number; say(phrase: Phrase): string }): PlotOptions;
}

/** Where figures are drawn: the browser's document, or `blankDocument()` in Node. */
export interface Canvas {
  readonly document: Document;
  /** In pixels. Defaults to the width of a report. */
  readonly width?: number;
  readonly language?: Language;
}

export const REPORT_WIDTH = 880;

/** The figure's SVG element alone. */
export function drawPlot(figure: Figure, { document, width = REPORT_WIDTH, language }: Canvas): Element {
  const options = figure.plot({ width, say: (phrase) => translate(phrase, language) });
  const axis = { labelAnchor: 'center', labelArrow: 'none' } as const;
  return plot({
    width,
    height: Math.round(Math.min(340, Math.max(240, 0.66 * width))),
    marginTop: 16,
    marginRight: 20,
    marginBottom: 44,
    marginLeft: 64,
    style: { fontFamily: 'inherit', fontSize: '12px', overflow: 'visible' },
    className: 'plot',
    ariaLabel: translate(figure.title, language),
    ...options,
    x: { ...axis, ...options.x },
    y: { ...axis, grid: true, ...options.y },
    document,
  });
}

/** The figure with its title, legend and caption. figure.css styles it. */
export function drawFigure(figure: Figure, canvas: Canvas): Html {
  const say = (phrase: Phrase) => translate(phrase, canvas.language);
  const legend = figure.legend?.map(
    ({ label, colour, mark = 'box' }) => html`<li><i class="${mark}" style="color:${colour}"></i>${say(label)}</li>`,
  );
  return html`<figure class="figure">
<h3>${say(figure.title)}</h3>
${legend && html`<ul class="legend">${legend}</ul>`}
${new Html(drawPlot(figure, canvas).outerHTML)}
${figure.caption && html`<figcaption>${say(figure.caption)}</figcaption>`}
</figure>`;
}
