// The figures of ground motions and pier studies, for the reports and the browser app.

import * as Plot from '@observablehq/plot';
import { normalCdf } from '../../src/distributions/standard-normal.js';
import { sum } from '../../src/math/vector.js';
import { periodOf } from '../../src/piers/oscillator.js';
import type { Figure } from '../report/figure.js';
import { COLOURS, seriesColour } from '../report/palette.js';
import type { Phrase } from '../report/phrase.js';
import { PERIOD, thinned } from '../spectrum/figures.js';
import { periodsBetween } from '../spectrum/motion.js';
import type { FragilityCurve } from './fragility.js';
import { oscillatorOf } from './pier.js';
import type { PierStudy } from './read-piers.js';
import { mostlyStands, type PiersResult } from './study.js';
import { METHODS } from './tables.js';
import { groundFor, historyOf } from './time-history.js';
import { PROPERTIES } from './variation.js';

const DASHED = { strokeDasharray: '5 4', strokeWidth: 1.5 };
const PERCENT = { tickFormat: '.0%', nice: true, zero: true };

export function loopFigure(study: PierStudy, pier: number, motion: number): Figure {
  const oscillator = oscillatorOf(study.piers[pier]);
  const { yieldForce, yieldDisplacement, maxForce, maxDisplacement, degradingStiffness, collapseStrength } = oscillator;
  const history = historyOf(oscillator, study.hysteresis, groundFor(study.motions[motion], periodOf(oscillator)));
  const { displacement, force, collapsed, peakDisplacement } = history;
  const fallen = maxDisplacement - ((1 - collapseStrength) * maxForce) / degradingStiffness;
  const end = displacement.findIndex((value) => Math.abs(value) > fallen);
  const reach = 1.1 * Math.max(1.5 * yieldDisplacement, Math.min(peakDisplacement, fallen));
  const half = [
    [yieldDisplacement, yieldForce],
    [maxDisplacement, maxForce],
    [fallen, collapseStrength * maxForce],
  ];
  const skeleton = [...half.map(([x, y]) => [-x, -y]).reverse(), ...half];
  const steps = thinned(end < 0 ? displacement : displacement.subarray(0, end), 1200);
  return {
    title: `${study.piers[pier].name}, ${study.motions[motion].name}`,
    caption: collapsed ? { en: 'The pier collapses.', ja: '橋脚は倒壊する。' } : undefined,
    legend: [
      { label: { en: 'Response', ja: '応答履歴' }, colour: COLOURS.blue, mark: 'line' },
      { label: { en: 'Skeleton', ja: '骨格曲線' }, colour: COLOURS.muted, mark: 'dash' },
    ],
    plot: ({ say }) => ({
      marginLeft: 76,
      x: { label: say({ en: 'Displacement (m)', ja: '水平変位 (m)' }), domain: [-reach, reach], grid: true },
      y: { label: say({ en: 'Force (kN)', ja: '水平荷重 (kN)' }), nice: true },
      marks: [
        Plot.line(skeleton, { stroke: COLOURS.muted, ...DASHED, clip: true }),
        Plot.line(steps, { x: (i) => displacement[i], y: (i) => force[i], stroke: COLOURS.blue, strokeWidth: 0.7 }),
      ],
    }),
  };
}

const METHOD_LABELS = {
  twoPoint: { en: 'Two-point, 8 runs', ja: '2点推定法（8ケース）' },
  threeInputs: { en: 'Monte Carlo, same inputs', ja: 'モンテカルロ（同じ3変数）' },
  monteCarlo: { en: 'Monte Carlo, materials', ja: 'モンテカルロ（材料・寸法）' },
};
const QUANTITY_LABELS = {
  peakDisplacement: { en: 'COV of peak displacement', ja: '最大応答変位の変動係数' },
  peakForce: { en: 'COV of peak force', ja: '最大応答水平荷重の変動係数' },
};

export function covFigure(
  { piers, motions }: PiersResult,
  motion: number,
  quantity: keyof typeof QUANTITY_LABELS,
): Figure {
  const marks = METHODS.flatMap((method, k) => {
    const points = piers.flatMap(({ period, motions: { [motion]: own } }) => {
      const cov = own[method][quantity]?.cov;
      return cov === undefined ? [] : [{ period, cov, stands: mostlyStands(own[method]) }];
    });
    const [place, colour] = [{ x: 'period', y: 'cov' }, seriesColour(k)];
    return [
      Plot.line(points, { ...place, sort: 'period', stroke: colour }),
      Plot.dot(points, { ...place, r: 3.5, stroke: colour, fill: ({ stands }) => (stands ? colour : 'white') }),
    ];
  });
  const anyFalls = piers.some((pier) => METHODS.some((method) => !mostlyStands(pier.motions[motion][method])));
  const { en, ja } = QUANTITY_LABELS[quantity];
  return {
    title: { en: `${en}, ${motions[motion].name}`, ja: `${ja}、${motions[motion].name}` },
    caption: anyFalls
      ? { en: 'At an open dot, over 5% of the runs collapse.', ja: '白抜きは5%超が倒壊した場合。' }
      : undefined,
    legend: METHODS.map((method, k) => ({ label: METHOD_LABELS[method], colour: seriesColour(k), mark: 'line' })),
    plot: ({ say }) => ({
      x: { label: say(PERIOD), inset: 10 },
      y: { label: say({ en: 'COV', ja: '変動係数' }), ...PERCENT },
      color: { type: 'identity' },
      marks,
    }),
  };
}

const PROPERTY_LABELS = {
  yieldDisplacement: { en: 'Yield displacement', ja: '降伏変位' },
  yieldForce: { en: 'Yield force', ja: '降伏荷重' },
  stiffness: { en: 'Stiffness', ja: '初期剛性' },
  mass: { en: 'Mass', ja: '質量' },
  damping: { en: 'Damping', ja: '減衰定数' },
  maxDisplacement: { en: 'Displacement at the top', ja: '最大荷重時変位' },
  maxForce: { en: 'Top strength', ja: '最大水平荷重' },
  alpha: 'α',
  beta: 'β',
  degradingStiffness: { en: 'Degrading stiffness', ja: '劣化剛性' },
};

export function sensitivityFigure({ piers }: PiersResult): Figure {
  const results = piers.flatMap((pier) => pier.motions);
  const covsOf = (property: (typeof PROPERTIES)[number]) =>
    results.flatMap(({ sensitivity }) => sensitivity[property] ?? []);
  return {
    title: { en: 'Sensitivity to a change of 10%', ja: '感度解析（±10%）' },
    legend: [
      { label: { en: 'Mean', ja: '平均' }, colour: `${COLOURS.blue}88` },
      { label: { en: 'One pier and motion', ja: '各橋脚・各地震動' }, colour: COLOURS.ink, mark: 'dot' },
    ],
    plot: ({ say }) => {
      const rows = PROPERTIES.map((property) => ({ name: say(PROPERTY_LABELS[property]), covs: covsOf(property) }));
      const dots = rows.flatMap(({ name, covs }) => covs.map((cov) => ({ name, cov })));
      return {
        marginLeft: 160,
        x: { label: say(QUANTITY_LABELS.peakDisplacement), ...PERCENT, grid: true },
        y: { label: null, domain: rows.map(({ name }) => name), grid: false, tickSize: 0 },
        marks: [
          Plot.barX(rows, {
            x: ({ covs }) => sum(covs) / covs.length,
            y: 'name',
            fill: COLOURS.blue,
            fillOpacity: 0.5,
          }),
          Plot.dot(dots, { x: 'cov', y: 'name', r: 1.8, fill: COLOURS.ink }),
        ],
      };
    },
  };
}

const STATE_LABELS = {
  yield: { en: 'Yield', ja: '降伏' },
  peakStrength: { en: 'Peak strength', ja: '最大耐力' },
  strength95: { en: '95% strength', ja: '95%耐力' },
  collapse: { en: 'Collapse', ja: '倒壊' },
};

export function fragilityFigure(title: Phrase, curves: readonly FragilityCurve[]): Figure | undefined {
  const scales = curves[0].points.map(({ scale }) => scale);
  if (scales.length < 2) return undefined;
  const fine = periodsBetween(scales[0], scales[scales.length - 1], 150);
  const marks = curves.flatMap(({ points, median, dispersion }, k) => {
    const stroke = seriesColour(k);
    return [
      median && dispersion
        ? Plot.line(fine, { x: (x) => x, y: (x) => normalCdf(Math.log(x / median) / dispersion), stroke })
        : Plot.line(points, { x: 'scale', y: 'chance', stroke, ...DASHED }),
      Plot.ruleX(points, { x: 'scale', y1: ({ ci }) => ci[0], y2: ({ ci }) => ci[1], stroke }),
      Plot.dot(points, { x: 'scale', y: 'chance', r: 2.5, fill: stroke }),
    ];
  });
  return {
    title,
    legend: curves.map(({ state }, k) => ({ label: STATE_LABELS[state], colour: seriesColour(k), mark: 'line' })),
    plot: ({ say }) => ({
      x: {
        label: say({ en: 'Scale of the motion', ja: '地震動の倍率' }),
        type: 'log',
        tickFormat: '~g',
        ticks: 5,
        inset: 6,
      },
      y: { label: say({ en: 'Chance of reaching the state', ja: '超過確率' }), domain: [0, 1] },
      marks,
    }),
  };
}
