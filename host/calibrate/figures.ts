// The figures of a calibration, for the report and the browser app.
import * as Plot from '@observablehq/plot';
import type { Figure, LegendEntry } from '../report/figure.js';
import { COLOURS, loadColours, seriesColour } from '../report/palette.js';
import type { Phrase } from '../report/phrase.js';
import type { Calibration } from './calibrate.js';
import { factorAt } from './curve.js';

interface Series extends LegendEntry {
  /** One for each case. */
  readonly values: readonly (number | null | undefined)[];
}

const EXISTING = { en: 'Existing design', ja: '現行設計' };
const TARGET: LegendEntry = { label: { en: 'Target', ja: '目標値' }, colour: COLOURS.muted, mark: 'dash' };
const BETA = { en: 'Reliability index β', ja: '信頼性指標 β' };

/** Cases stand at the fitted parameter if there is one, and otherwise side by side. */
function overCases({ cases, fit }: Calibration, label: Phrase, series: readonly Series[], more: Plot.Markish[] = []) {
  const over = fit?.over;
  const xs = cases.map(({ name, parameters }) => (over === undefined ? name : parameters[over]));
  const isCurve = over !== undefined && new Set(xs).size === xs.length;
  const marks = series.flatMap(({ values, colour, mark }) => {
    const points = xs.flatMap((x, i) => (values[i] == null ? [] : [{ x, y: values[i] }]));
    return [
      isCurve && mark !== 'dot' && Plot.line(points, { x: 'x', y: 'y', sort: 'x', stroke: colour }),
      Plot.dot(points, { x: 'x', y: 'y', r: 3.5, fill: colour }),
    ];
  });
  const plot: Figure['plot'] = ({ say }) => ({
    x: over === undefined ? { label: null, type: 'point', domain: xs } : { label: over, inset: 8 },
    y: { label: say(label), nice: true, inset: 6 },
    marks: [...more, ...marks.filter((mark) => mark !== false)],
  });
  return plot;
}

function betasFigure(result: Calibration, title: Phrase, columns: Calibration['scenarios' | 'codes']): Figure {
  const existing = { label: EXISTING, colour: COLOURS.ink, values: result.cases.map(({ beta }) => beta) };
  const others = columns.map(({ name, cases }, i) => ({
    label: name,
    colour: seriesColour(i),
    values: cases.map(({ beta }) => beta),
  }));
  const series = [...(result.weightedBeta === undefined ? [] : [existing]), ...others];
  const target = Plot.ruleY([result.targetBeta], { stroke: COLOURS.muted, strokeDasharray: '5 4', strokeWidth: 1.5 });
  return {
    title,
    legend: [...series.map((each) => ({ ...each, mark: 'line' as const })), TARGET],
    plot: overCases(result, BETA, series, [target]),
  };
}

export const codesFigure = (result: Calibration): Figure =>
  betasFigure(result, { en: 'Reliability under each code', ja: '各設計式による信頼性指標' }, result.codes);

export function scenariosFigure(result: Calibration): Figure | undefined {
  const title = { en: 'The existing design under other loads', ja: '荷重条件を変えた場合の現行設計' };
  const caption = { en: 'Scenarios that give the same β lie on one line.', ja: 'β が等しい条件は同じ線に重なる。' };
  return result.scenarios.length > 0 ? { ...betasFigure(result, title, result.scenarios), caption } : undefined;
}

export function sizesFigure(result: Calibration): Figure {
  const { cases, weightedBeta } = result;
  const required = { label: { en: 'For the target', ja: '目標値に必要な値' }, colour: COLOURS.blue };
  const series: Series[] = [{ ...required, mark: 'line', values: cases.map((own) => own.requiredResistance) }];
  const existing = cases.map((own) => own.existingResistance);
  if (weightedBeta !== undefined)
    series.unshift({ label: EXISTING, colour: COLOURS.ink, mark: 'line', values: existing });
  return {
    title: { en: 'Size of the member', ja: '部材の所要強度' },
    legend: series,
    plot: overCases(result, { en: 'Size', ja: '強度' }, series),
  };
}

export function factorsFigure(result: Calibration): Figure {
  const { cases } = result;
  const colourOf = loadColours(Object.keys(cases[0].gamma));
  const ofLoads = (key: 'gamma' | 'psi', symbol: string, mark: 'line' | 'dot') =>
    Object.keys(cases[0][key]).map((name) => ({
      label: `${symbol} ${name}`,
      colour: colourOf(name),
      mark,
      values: cases.map((own) => own[key][name]),
    }));
  const phi: Series = { label: 'φ', colour: COLOURS.ink, mark: 'line', values: cases.map((own) => own.phi) };
  const series = [phi, ...ofLoads('gamma', 'γ', 'line'), ...ofLoads('psi', 'ψ', 'dot')];
  return {
    title: { en: 'Factors at the design point', ja: '設計点における部分係数' },
    legend: series,
    plot: overCases(result, { en: 'Factor', ja: '係数' }, series),
  };
}

export function fitFigure(result: Calibration): Figure | undefined {
  const { cases, codes, fit } = result;
  const over = fit?.over;
  if (!fit || over === undefined) return undefined;
  const xs = cases.map(({ parameters }) => parameters[over]);
  const [from, to] = [Math.min(...xs), Math.max(...xs)];
  const lines = codes.map(({ curve }, i) => {
    const corners = [from, Math.min(curve?.knee ?? to, to), to];
    return curve && Plot.line(corners, { x: (x) => x, y: (x) => factorAt(curve, x), stroke: seriesColour(i) });
  });
  const values = cases.map(({ codeFactor }) => codeFactor);
  const needed: Series = {
    label: { en: 'For the target', ja: '目標値に必要な値' },
    colour: COLOURS.ink,
    mark: 'dot',
    values,
  };
  return {
    title: { en: `The factor on ${fit.load}`, ja: `${fit.load} の荷重係数` },
    legend: [needed, ...codes.map(({ name }, i) => ({ label: name, colour: seriesColour(i), mark: 'line' as const }))],
    plot: overCases(result, `γ ${fit.load}`, [needed], lines),
  };
}
