// The reports' figures and tables as panels of the page.
import { parseHTML } from 'linkedom/worker';
import { drawFigure, type Figure } from '../../../../host/report/figure.js';
import type { Table } from '../../../../host/report/format.js';
import { html } from '../../../../host/report/html.js';
import { tableOf } from '../../../../host/report/page.js';
import { type Phrase, translate } from '../../../../host/report/phrase.js';
import type { Control, Look, Panel } from '../../protocol.js';
import { inJapanese } from './japanese.js';

const { document } = parseHTML('<!doctype html><html><body></body></html>');

export function figurePanel(id: string, figure: Figure | undefined, { language, widths }: Look, wide = false): Panel[] {
  const width = wide ? widths.wide : widths.narrow;
  return figure ? [{ id, wide, markup: drawFigure(figure, { document, language, width }).markup }] : [];
}

export function tablePanel(
  id: string,
  title: Phrase,
  table: Table | undefined,
  { language }: Look,
  note?: Phrase,
): Panel[] {
  if (!table) return [];
  const body = tableOf(language === 'ja' ? inJapanese(table) : table);
  const below = note && html`<p class="note">${translate(note, language)}</p>`;
  return [{ id, wide: true, markup: html`<h3>${translate(title, language)}</h3>${body}${below}`.markup }];
}

/** A control whose value is the user's choice if that is among its options, and otherwise the usual one. */
export function controlOf(
  { choices }: Look,
  key: string,
  label: Phrase,
  options: Control['options'],
  usual = options[0][0],
): Control {
  return { key, label, options, value: options.some(([value]) => value === choices[key]) ? choices[key] : usual };
}

/** For a command that the user may paste into a shell. */
export function shellWord(name: string): string {
  const path = name.startsWith('-') ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
}
