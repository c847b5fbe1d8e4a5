import * as Plot from '@observablehq/plot';
import type { Distribution } from '../../src/distributions/distribution.js';
import { targetName } from '../../src/model/model.js';
import { fractileOf, type Method } from '../exact/lifetime.js';
import type { Figure, LegendEntry } from '../report/figure.js';
import { percent } from '../report/format.js';
import { COLOURS } from '../report/palette.js';
import type { Simulation } from '../runs/simulation.js';
import { paperFractiles, toGumbelPaper } from './gumbel-paper.js';
import { withUnit } from './series.js';

/** The distributions of a target's lifetime extreme by the methods that apply to it. */
export type Answers = Partial<Record<Method, Distribution>>;

const METHOD_LINES = {
  exact: { label: { en: 'Exact', ja: '厳密解' }, colour: COLOURS.ink, mark: 'line' },
  wen: { label: 'Wen', colour: COLOURS.green, mark: 'dash' },
  turkstra: { label: 'Turkstra', colour: COLOURS.purple, mark: 'dash' },
} as const satisfies Record<Method, LegendEntry>;

const TICKS = [0.001, 0.1, 0.5, 0.8, 0.95, 0.99, 0.999, 0.9999, 0.99999, 0.999999, 0.9999999];
const POINTS = 36;

/** The interval of the outermost fractile would take up most of the width, so it is left out. */
export const plottedFractiles = ({ histories }: Simulation): number[] => paperFractiles(histories / 2, POINTS);

export interface GumbelOptions {
  readonly answers?: Answers;
  /** A table's factored force, drawn as a line. */
  readonly envelope?: number;
}

/** A target's lifetime extremes on Gumbel paper, with their intervals. */
export function gumbelFigure(
  simulation: Simulation,
  index: number,
  { answers = {}, envelope }: GumbelOptions = {},
): Figure {
  const target = simulation.model.targets[index];
  const fractiles = plottedFractiles(simulation);
  const effect = withUnit(simulation.model, target.effect);
  const points = fractiles.map((p) => ({ ...simulation.fractile(index, p), variate: toGumbelPaper(p) }));
  const lines = (Object.entries(answers) as [Method, Distribution][]).map(([method, distribution]) => ({
    ...METHOD_LINES[method],
    points: fractiles.map((p) => [fractileOf(distribution, target, p), toGumbelPaper(p)]),
  }));
  const ticks = TICKS.filter((p) => p >= fractiles[0] && p <= fractiles[POINTS - 1]);
  const design: LegendEntry = { label: { en: 'Envelope', ja: '設計値' }, colour: COLOURS.vermilion, mark: 'line' };
  return {
    title: targetName(target),
    legend: [
      { label: { en: 'Simulation', ja: 'シミュレーション' }, colour: COLOURS.blue, mark: 'dot' },
      ...lines,
      ...(envelope === undefined ? [] : [design]),
    ],
    plot: ({ say, width }) => ({
      marginLeft: 76,
      x: {
        label: say(
          target.extreme === 'max'
            ? { en: `Lifetime maximum of ${effect}`, ja: `${effect} の期間最大値` }
            : { en: `Lifetime minimum of ${effect}`, ja: `${effect} の期間最小値` },
        ),
        reverse: target.extreme === 'min',
        ticks: width / 90,
        inset: 8,
      },
      y: {
        label: say({ en: 'Fractile', ja: '非超過確率' }),
        ticks: ticks.map(toGumbelPaper),
        tickFormat: (_: number, i: number) => percent(ticks[i]),
        inset: 6,
      },
      marks: [
        Plot.areaX(points, {
          y: 'variate',
          x1: ({ ci }) => ci[0],
          x2: ({ ci }) => ci[1],
          fill: COLOURS.blue,
          fillOpacity: 0.16,
        }),
        envelope === undefined ? null : Plot.ruleX([envelope], { stroke: design.colour, strokeWidth: 1.5 }),
        Plot.dot(points, { x: 'value', y: 'variate', r: 2.4, fill: COLOURS.blue }),
        lines.map(({ points, colour, mark }) =>
          Plot.line(points, {
            stroke: colour,
            strokeWidth: mark === 'dash' ? 1.5 : 1,
            strokeDasharray: mark === 'dash' ? '5 4' : undefined,
          }),
        ),
      ],
    }),
  };
}
