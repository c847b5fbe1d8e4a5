// The figures of a reliability result, for the report and the browser app.
import * as Plot from '@observablehq/plot';
import { toStandardNormal } from '../../src/distributions/standard-normal.js';
import { evaluate } from '../../src/expression/evaluate.js';
import type { Figure, LegendEntry } from '../report/figure.js';
import { COLOURS, seriesColour } from '../report/palette.js';
import type { ReliabilityResult } from './analyse.js';
import type { ByName, Problem, Variable } from './problem.js';
import { valueAt } from './standard-space.js';
import { leadingVariables } from './tables.js';

const DESIGN_POINT = { en: 'Design point', ja: '設計点' };
const CHANCE = { en: 'Failure probability', ja: '破壊確率' };

export function alphaFigure(problem: Problem, result: ReliabilityResult): Figure | undefined {
  const { alpha } = result;
  if (!alpha) return undefined;
  const bars = leadingVariables(problem, result, 16).map((name) => ({ name, alpha: alpha[name] }));
  const label = (sign: number) =>
    Plot.text(
      bars.filter((bar) => bar.alpha * sign > 0),
      {
        x: 0,
        y: 'name',
        text: (bar) => bar.alpha.toFixed(3),
        dx: -6 * sign,
        textAnchor: sign > 0 ? 'end' : 'start',
      },
    );
  return {
    title: { en: 'Sensitivity factors', ja: '感度係数' },
    caption: {
      en: 'The direction of the design point in standard space. Only the variables that matter most are shown.',
      ja: '標準正規空間における設計点の方向。影響の大きい変数のみを示す。',
    },
    legend: [
      { label: { en: 'Acts as a resistance', ja: '抵抗側' }, colour: COLOURS.blue },
      { label: { en: 'Acts as a load', ja: '荷重側' }, colour: COLOURS.vermilion },
    ],
    plot: () => ({
      height: 64 + Math.max(bars.length * 24, 72),
      marginLeft: Math.min(160, 24 + 8 * Math.max(...bars.map(({ name }) => name.length))),
      x: { label: 'α', domain: [-1, 1], grid: true },
      y: { label: null, domain: bars.map(({ name }) => name), grid: false, tickSize: 0 },
      marks: [
        Plot.barX(bars, { x: 'alpha', y: 'name', fill: (bar) => (bar.alpha < 0 ? COLOURS.blue : COLOURS.vermilion) }),
        Plot.ruleX([0]),
        label(1),
        label(-1),
      ],
    }),
  };
}

const GRID = 121;

/** The plane of the two variables that matter most, with the others held at the design point. */
export function planeFigure(problem: Problem, result: ReliabilityResult): Figure | undefined {
  const { variables, limitState, correlation } = problem;
  const { designPoint, designPoints = [], steps = [] } = result;
  const names = leadingVariables(problem, result, 2);
  if (!designPoint || names.length < 2) return undefined;
  const [across, up] = variables.filter(({ name }) => names.includes(name));
  const standard = ({ name, distribution }: Variable, values: ByName) => toStandardNormal(distribution, values[name]);
  const placed = (values: ByName) => ({ x: standard(across, values), y: standard(up, values) });
  const nearest = placed(designPoint);
  const isWhole = variables.filter(({ distribution }) => distribution.sd > 0).length === 2;
  const points = isWhole ? designPoints.map((point) => placed(point.designPoint)) : [nearest];
  const runs = steps.flatMap((step, k) => step.points.map((point) => ({ ...placed(point), colour: seriesColour(k) })));
  const reach = Math.ceil(Math.max(2, ...[...points, ...runs].flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)])) + 1);
  if (!(reach < 40)) return undefined;

  const nodes = (variable: Variable) =>
    Array.from({ length: GRID }, (_, i) => valueAt(variable.distribution, reach * ((2 * i + 1) / GRID - 1)));
  const [columns, rows] = [nodes(across), nodes(up)];
  const at = (x: number, y: number) => variables.map((v) => (v === across ? x : v === up ? y : designPoint[v.name]));
  // A solver is not run for a picture.
  const margins =
    'steps' in limitState
      ? evaluate(
          limitState,
          rows.flatMap((y) => columns.map((x) => at(x, y))),
        )
      : undefined;
  const depths = margins?.map((margin) => (Number.isNaN(margin) ? 1 : -Math.max(-1e30, Math.min(1e30, margin))));
  const radius = correlation.length > 0 ? 0 : Math.hypot(nearest.x, nearest.y);
  const circle = Array.from({ length: 97 }, (_, i) => [Math.cos, Math.sin].map((f) => radius * f((Math.PI * i) / 48)));

  const legend: LegendEntry[] = [{ label: DESIGN_POINT, colour: COLOURS.ink, mark: 'dot' }];
  if (depths) legend.push({ label: { en: 'Failure', ja: '破壊領域' }, colour: `${COLOURS.vermilion}55` });
  for (const k of steps.keys()) {
    legend.push({ label: { en: `Step ${k + 1}`, ja: `${k + 1}回目` }, colour: seriesColour(k), mark: 'ring' });
  }
  return {
    title: { en: 'Design point in standard normal space', ja: '標準正規空間における設計点' },
    caption: isWhole
      ? undefined
      : { en: 'The other variables are held at the design point.', ja: '他の変数は設計点の値に固定。' },
    legend,
    plot: ({ width, say }) => {
      const side = Math.min(width - 84, 420);
      const axis = ({ name }: Variable) => ({
        label: say({ en: `${name}, as a standard normal`, ja: `${name}（標準正規変数）` }),
        domain: [-reach, reach],
        grid: true,
      });
      const bounds = { x1: -reach, x2: reach, y1: -reach, y2: reach, width: GRID, height: GRID };
      const shading = { fill: COLOURS.vermilion, fillOpacity: 0.25, stroke: COLOURS.vermilion, clip: true };
      return {
        width: side + 84,
        height: side + 60,
        x: axis(across),
        y: axis(up),
        marks: [
          depths && Plot.contour(depths, { ...bounds, ...shading, thresholds: [0] }),
          Plot.line(circle, { stroke: COLOURS.muted, strokeDasharray: '4 4', strokeWidth: 1, clip: true }),
          Plot.link([nearest], { x1: 0, y1: 0, x2: 'x', y2: 'y', stroke: COLOURS.ink }),
          Plot.dot(runs, { x: 'x', y: 'y', r: 2.5, stroke: (run) => run.colour }),
          Plot.dot(points, { x: 'x', y: 'y', r: 4, fill: COLOURS.ink, stroke: 'white' }),
        ],
      };
    },
  };
}

export function stepsFigure({ steps }: ReliabilityResult): Figure | undefined {
  if (!steps) return undefined;
  return {
    title: { en: 'Beta at each step of the response surface', ja: '応答曲面法の収束過程' },
    plot: ({ say }) => ({
      x: {
        label: say({ en: 'Evaluations', ja: '解析回数' }),
        ticks: steps.map((step) => step.evaluations),
        tickFormat: 'd',
        inset: 12,
      },
      y: { label: 'β', nice: true, inset: 8, ticks: 5 },
      marginLeft: 76,
      marks: [
        Plot.line(steps, { x: 'evaluations', y: 'beta', stroke: COLOURS.muted }),
        Plot.dot(steps, { x: 'evaluations', y: 'beta', r: 4, fill: (_, k) => seriesColour(k) }),
      ],
    }),
  };
}

export function convergenceFigure({ convergence = [], form }: ReliabilityResult): Figure | undefined {
  const stages = convergence.filter(({ pf, ci }) => pf > 0 && ci[0] > pf / 10);
  if (stages.length < 2) return undefined;
  const legend: LegendEntry[] = [
    { label: { en: 'Estimate', ja: '推定値' }, colour: COLOURS.blue, mark: 'line' },
    { label: { en: '95% interval', ja: '95%信頼区間' }, colour: `${COLOURS.blue}33` },
  ];
  // A first-order value that is far off would flatten the rest.
  const firstOrder = form && Math.abs(Math.log10(form.pf / stages[stages.length - 1].pf)) < 0.5 ? [form.pf] : [];
  if (firstOrder.length > 0) legend.push({ label: 'FORM', colour: COLOURS.vermilion, mark: 'dash' });
  return {
    title: { en: 'The estimate as the samples grow', ja: '標本数と推定値' },
    legend,
    plot: ({ say }) => ({
      marginLeft: 84,
      x: { label: say({ en: 'Samples', ja: '標本数' }), type: 'log' },
      y: { label: say(CHANCE), tickFormat: '.2e', nice: true },
      marks: [
        Plot.areaY(stages, {
          x: 'samples',
          y1: ({ ci }) => ci[0],
          y2: ({ ci }) => ci[1],
          fill: COLOURS.blue,
          fillOpacity: 0.2,
        }),
        Plot.line(stages, { x: 'samples', y: 'pf', stroke: COLOURS.blue }),
        Plot.ruleY(firstOrder, { stroke: COLOURS.vermilion, strokeDasharray: '5 4', strokeWidth: 1.5 }),
      ],
    }),
  };
}
