import * as Plot from '@observablehq/plot';
import type { Figure, LegendEntry } from '../report/figure.js';
import { COLOURS } from '../report/palette.js';
import { type ByLoad, entryOf } from './by-load.js';
import { type LoadColour, shortened, spread } from './series.js';

export const MOST_DOTS = 1500;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const OWN = { en: "A target's own factor", ja: '着目断面ごとの係数' };
export const IN_TABLE: LegendEntry = {
  label: { en: 'In the table', ja: '組合せ表の係数' },
  colour: COLOURS.ink,
  mark: 'ring',
};

export type OwnFactors = readonly ByLoad<number | null>[];

export function magnitudeOf(factors: ByLoad<number | null>, load: string): number | undefined {
  const factor = entryOf(factors, load) ?? undefined;
  return factor && Math.abs(factor);
}

/** Every target's factor on each load. */
export function factorScatterFigure(
  loads: readonly string[],
  targets: OwnFactors,
  colour: LoadColour,
  combinations: readonly Record<'factors' | 'favourable', ByLoad>[] = [],
): Figure {
  const dots = spread(targets, Math.ceil((4 * MOST_DOTS) / loads.length)).flatMap((factors, i) =>
    loads.flatMap((load, row) => {
      const factor = magnitudeOf(factors, load);
      // Golden-ratio steps spread the dots evenly across their row.
      return factor === undefined ? [] : { load, factor, row: row + 0.6 * (((i * GOLDEN) % 1) - 0.5) };
    }),
  );
  const rings = combinations.flatMap(({ factors, favourable }) =>
    loads.flatMap((load, row) =>
      [factors, favourable].flatMap((side) => (Object.hasOwn(side, load) ? [[side[load], row]] : [])),
    ),
  );
  return {
    title: { en: 'Factors by load', ja: '荷重ごとの荷重係数' },
    caption: {
      en: "A dot is the magnitude of one target's factor: the load's contribution to the fractile over its characteristic effect.",
      ja: '各点は着目断面ごとの荷重係数（フラクタイル値への寄与分 ÷ 特性値による断面力）の絶対値。',
    },
    legend: [{ label: OWN, colour: COLOURS.muted, mark: 'dot' }, ...(rings.length > 0 ? [IN_TABLE] : [])],
    plot: ({ say }) => ({
      height: 60 + 38 * Math.max(2, loads.length),
      marginLeft: Math.max(64, 20 + 7 * Math.max(...loads.map((load) => shortened(load).length))),
      x: { label: say({ en: 'Load factor', ja: '荷重係数' }), grid: true, zero: true, nice: true, inset: 8 },
      y: {
        label: null,
        domain: [loads.length - 0.5, -0.5],
        ticks: [...loads.keys()],
        tickFormat: (row: number) => shortened(loads[row]),
        tickSize: 0,
      },
      marks: [
        Plot.dot(dots, { x: 'factor', y: 'row', r: 2.2, fill: ({ load }) => colour(load), fillOpacity: 0.55 }),
        Plot.dot(rings, { r: 5, stroke: COLOURS.ink, strokeWidth: 1.2 }),
      ],
    }),
  };
}
