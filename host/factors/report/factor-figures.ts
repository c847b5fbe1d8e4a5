// The targets' own factors beside a table's, and how well a table covers.
import * as Plot from '@observablehq/plot';
import { percent } from '../../format.js';
import type { Figure, LegendEntry } from '../../report/figure.js';
import { COLOURS } from '../../report/palette.js';
import { type ByLoad, type Combination, entryOf } from '../combination.js';
import type { TargetCoverage } from '../coverage.js';
import { type LoadColour, shortened, spread } from './series.js';

const MOST_DOTS = 1500;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const OWN = { en: "A target's own factor", ja: '着目断面ごとの係数' };
const IN_TABLE: LegendEntry = {
  label: { en: 'In the table', ja: '組合せ表の係数' },
  colour: COLOURS.ink,
  mark: 'ring',
};

type OwnFactors = readonly ByLoad<number | null>[];

function magnitudeOf(factors: ByLoad<number | null>, load: string): number | undefined {
  const factor = entryOf(factors, load) ?? undefined;
  return factor && Math.abs(factor);
}

/** Every target's factor on each load. */
export function factorScatterFigure(
  loads: readonly string[],
  targets: OwnFactors,
  colour: LoadColour,
  combinations: readonly Combination[] = [],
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

/** The factors of two loads against each other, on the targets that feel both. */
export function pairFigure(
  [first, second]: readonly string[],
  targets: OwnFactors,
  combinations: readonly Combination[],
): Figure {
  const dots = targets
    .map((factors) => [magnitudeOf(factors, first), magnitudeOf(factors, second)])
    .filter((pair) => !pair.includes(undefined));
  const rings = combinations
    .map(({ factors }, i) => ({ number: i + 1, x: entryOf(factors, first) ?? 0, y: entryOf(factors, second) ?? 0 }))
    .filter(({ x, y }) => x > 0 || y > 0);
  return {
    title: { en: `${first} with ${second}`, ja: `${first} と ${second}` },
    legend: [
      { label: OWN, colour: COLOURS.blue, mark: 'dot' },
      { ...IN_TABLE, label: { en: 'Combination', ja: '荷重組合せ' } },
    ],
    plot: ({ say, width }) => ({
      marginLeft: 56,
      x: {
        label: say({ en: `Factor on ${first}`, ja: `${first} の荷重係数` }),
        zero: true,
        grid: true,
        inset: 12,
        ticks: width / 70,
      },
      y: { label: say({ en: `Factor on ${second}`, ja: `${second} の荷重係数` }), zero: true, inset: 12 },
      marks: [
        Plot.dot(spread(dots, MOST_DOTS), { r: 2.2, fill: COLOURS.blue, fillOpacity: 0.5 }),
        Plot.dot(rings, {
          x: 'x',
          y: 'y',
          r: 8,
          fill: 'white',
          fillOpacity: 0.8,
          stroke: COLOURS.ink,
          strokeWidth: 1.2,
        }),
        Plot.text(rings, { x: 'x', y: 'y', text: 'number', fontSize: 10 }),
      ],
    }),
  };
}

const VERDICTS: readonly LegendEntry[] = [
  { label: { en: 'Covered', ja: '包絡される' }, colour: COLOURS.blue, mark: 'dot' },
  { label: { en: 'Not covered', ja: '包絡されない' }, colour: COLOURS.vermilion, mark: 'dot' },
];
const verdictOf = ({ covered }: TargetCoverage) => VERDICTS[Number(!covered)];
const verdictsIn = (targets: readonly TargetCoverage[]) =>
  VERDICTS.filter((verdict) => targets.some((t) => verdictOf(t) === verdict));

function ranked(targets: readonly TargetCoverage[], by: (target: TargetCoverage) => number) {
  const sorted = targets.toSorted((a, b) => by(a) - by(b)).map((target, rank) => ({ ...target, rank: rank + 1 }));
  return spread(sorted, MOST_DOTS);
}

const rankAxis = (label: string, count: number) => ({
  label,
  domain: [0, count + 1],
  ticks: Math.min(5, count),
  tickFormat: ',d',
});

export function excessFigure(targets: readonly TargetCoverage[]): Figure {
  return {
    title: { en: 'Excess over the fractile', ja: 'フラクタイル値に対する余裕' },
    caption: {
      en: '(envelope − fractile) / scale, toward the severe side.',
      ja: '（包絡値 − フラクタイル値）÷ 特性値による断面力の絶対値の和。',
    },
    legend: verdictsIn(targets),
    plot: ({ say }) => ({
      x: rankAxis(say({ en: 'Targets, in order', ja: '着目断面（昇順）' }), targets.length),
      y: { label: say({ en: 'Excess', ja: '余裕' }), tickFormat: percent, nice: true },
      marks: [
        Plot.ruleY([0]),
        Plot.dot(
          ranked(targets, ({ excess }) => excess),
          { x: 'rank', y: 'excess', r: 2, fill: (t) => verdictOf(t).colour },
        ),
      ],
    }),
  };
}

export function exceedanceFigure(targets: readonly TargetCoverage[]): Figure {
  const dots = ranked(targets, ({ exceedance }) => exceedance);
  const allowed = [...new Set(targets.map(({ p }) => 1 - p))];
  return {
    title: { en: 'Chance that a lifetime exceeds the envelope', ja: '参照期間中に包絡値を超過する確率' },
    caption: { en: 'The shading is the 95% interval.', ja: '網掛けは 95% 信頼区間。' },
    legend: [...verdictsIn(targets), { label: { en: 'Allowed', ja: '許容値' }, colour: COLOURS.ink, mark: 'dash' }],
    plot: ({ say }) => ({
      x: rankAxis(say({ en: 'Targets, in order', ja: '着目断面（昇順）' }), targets.length),
      y: { label: say({ en: 'Chance', ja: '超過確率' }), tickFormat: percent, zero: true, nice: true },
      marks: [
        Plot.areaY(dots, {
          x: 'rank',
          y1: (t) => t.exceedanceCi[0],
          y2: (t) => t.exceedanceCi[1],
          fill: COLOURS.faint,
        }),
        Plot.ruleY(allowed, { strokeDasharray: '5 4' }),
        Plot.dot(dots, { x: 'rank', y: 'exceedance', r: 2, fill: (t) => verdictOf(t).colour }),
      ],
    }),
  };
}
