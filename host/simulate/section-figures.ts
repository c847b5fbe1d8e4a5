// Figures that run along a structure, through its sections in the order of the effects table.
import * as Plot from '@observablehq/plot';
import type { LoadModel } from '../../src/model/model.js';
import type { Figure, LegendEntry } from '../report/figure.js';
import { COLOURS } from '../report/palette.js';
import {
  coloursOf,
  fractileLabel,
  loadLegend,
  type Makeup,
  sectionTicks,
  shortened,
  spread,
  withUnit,
} from './series.js';

/** More would be narrower than a line. */
const MOST_POINTS = 600;
export const MOST_BARS = 70;

export interface EnvelopePoint {
  readonly section: string;
  readonly effect: string;
  readonly extreme: 'max' | 'min';
  readonly p: number;
  readonly value: number;
  readonly ci: readonly [number, number];
  /** Of a table, where there is one. */
  readonly envelope?: number;
  readonly covered?: boolean;
}

const SECTION = { en: 'Section', ja: '断面' };

function pick<T extends { section: string }>(points: readonly T[], most: number) {
  const sections = spread([...new Set(points.map(({ section }) => section))], most);
  const chosen = new Set(sections);
  return { sections, shown: points.filter(({ section }) => chosen.has(section)) };
}

const sectionAxis = (sections: readonly string[], width: number, label: string) => ({
  label,
  domain: sections,
  ticks: sectionTicks(sections, width),
  tickFormat: shortened,
});

/** The fractiles of one effect's lifetime maxima and minima, and a table's envelope round them. */
export function envelopeFigure(model: LoadModel, all: readonly EnvelopePoint[], effect: string): Figure {
  const { sections, shown } = pick(
    all.filter((point) => point.effect === effect),
    MOST_POINTS,
  );
  const isCommon = shown.every(({ p }) => p === shown[0].p);
  const hasTable = shown[0].envelope !== undefined;
  const short = shown.filter(({ covered }) => covered === false);
  const legend: (LegendEntry | false)[] = [
    {
      label: isCommon ? fractileLabel(shown[0].p) : { en: 'Fractile', ja: 'フラクタイル値' },
      colour: COLOURS.blue,
      mark: 'dot',
    },
    hasTable && { label: { en: 'Factored envelope', ja: '荷重組合せによる包絡値' }, colour: COLOURS.ink, mark: 'line' },
    short.length > 0 && {
      label: { en: 'Not covered', ja: '包絡されない断面' },
      colour: COLOURS.vermilion,
      mark: 'ring',
    },
  ];
  const along = { x: 'section', z: 'extreme' } as const;
  const r = sections.length > 120 ? 1.2 : 2.4;
  return {
    title: { en: `Envelope of ${effect}`, ja: `${effect} の包絡図` },
    legend: legend.filter((entry) => entry !== false),
    plot: ({ say, width }) => ({
      height: 280,
      marginLeft: 76,
      x: { ...sectionAxis(sections, width, say(SECTION)), type: 'point' },
      y: { label: withUnit(model, effect), nice: true },
      marks: [
        Plot.ruleY([0], { stroke: COLOURS.muted }),
        hasTable && sections.length === 1
          ? Plot.dot(shown, { x: 'section', y: 'envelope', symbol: 'plus', r: 7, stroke: COLOURS.ink })
          : null,
        Plot.line(shown, {
          ...along,
          y: hasTable ? 'envelope' : 'value',
          stroke: hasTable ? COLOURS.ink : COLOURS.blue,
          strokeWidth: 1.2,
        }),
        Plot.ruleX(shown, { x: 'section', y1: ({ ci }) => ci[0], y2: ({ ci }) => ci[1], stroke: COLOURS.blue }),
        Plot.dot(shown, { x: 'section', y: 'value', r, fill: COLOURS.blue }),
        Plot.dot(short, { x: 'section', y: 'value', r: r + 2.5, stroke: COLOURS.vermilion }),
      ],
    }),
  };
}

/** Each load's part in the fractiles of one effect's maxima or minima. */
export function contributionFigure(
  model: LoadModel,
  makeups: readonly Makeup[],
  { effect, extreme }: Pick<EnvelopePoint, 'effect' | 'extreme'>,
  colour = coloursOf(model),
): Figure {
  const all = makeups
    .map((makeup) => ({ ...model.targets[makeup.target], ...makeup }))
    .filter((target) => target.effect === effect && target.extreme === extreme);
  const { sections, shown } = pick(all, MOST_BARS);
  const bars = shown
    .flatMap(({ section, contributions }) =>
      model.loads.map(({ name }, i) => ({ section, name, part: contributions[i] })),
    )
    .filter(({ part }) => part !== 0);
  const present = model.loads.map(({ name }) => name).filter((name) => bars.some((bar) => bar.name === name));
  const count = `${shown.length} of ${all.length}`;
  return {
    title: { en: `Contributions to ${effect} ${extreme}`, ja: `${effect} ${extreme} の荷重別内訳` },
    caption:
      shown.length < all.length
        ? { en: `${count} sections, evenly spread.`, ja: `${all.length} 断面のうち ${shown.length} 断面を示す。` }
        : undefined,
    legend: [...loadLegend(present, colour), { label: { en: 'Total', ja: '合計' }, colour: COLOURS.ink, mark: 'dot' }],
    plot: ({ say, width }) => ({
      height: 250,
      marginLeft: 76,
      x: { ...sectionAxis(sections, width, say(SECTION)), type: 'band', padding: sections.length < 6 ? 0.6 : 0.15 },
      y: { label: withUnit(model, effect), nice: true },
      marks: [
        Plot.barY(bars, { x: 'section', y: 'part', fill: ({ name }) => colour(name) }),
        Plot.ruleY([0]),
        Plot.dot(shown, { x: 'section', y: 'value', r: 2.6, fill: COLOURS.ink, stroke: 'white', strokeWidth: 1 }),
      ],
    }),
  };
}
