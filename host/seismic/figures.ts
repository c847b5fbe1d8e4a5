// The figures of ground motions and pier studies, for the reports and the browser app.
import * as Plot from '@observablehq/plot';
import { normalCdf } from '../../src/distributions/standard-normal.js';
import { periodOf } from '../../src/piers/oscillator.js';
import { roundedTo } from '../../src/rounding.js';
import { sum } from '../../src/vector.js';
import type { Figure, LegendEntry } from '../report/figure.js';
import { COLOURS, seriesColour } from '../report/palette.js';
import type { Phrase } from '../report/phrase.js';
import type { FragilityCurve } from './fragility.js';
import { type Motion, periodsBetween } from './motion.js';
import { oscillatorOf } from './pier.js';
import type { PierStudy } from './read-piers.js';
import { responseSpectrum, STANDARD_DAMPING } from './spectrum.js';
import { mostlyStands, type PiersResult } from './study.js';
import { METHODS } from './tables.js';
import type { TargetSpectrum } from './target.js';
import { groundFor, historyOf } from './time-history.js';
import { PROPERTIES } from './variation.js';

const PERIOD = { en: 'Period (s)', ja: '固有周期 (s)' };
const DASHED = { strokeDasharray: '5 4', strokeWidth: 1.5 };
const PERCENT = { tickFormat: '.0%', nice: true, zero: true };

/** The indices of the least and greatest value in each of so many stretches, which draw as the whole series would. */
function thinned(values: Float64Array, stretches: number): number[] {
  const length = Math.ceil(values.length / stretches);
  const kept = new Set([0]);
  for (let first = 0; first < values.length; first += length) {
    const stretch = values.subarray(first, first + length);
    for (const pick of [Math.min, Math.max]) kept.add(first + stretch.indexOf(stretch.reduce((a, b) => pick(a, b))));
  }
  return [...kept].sort((a, b) => a - b);
}

export function motionFigure(title: Phrase, { step, acceleration }: Motion): Figure {
  const line = {
    x: (i: number) => i * step,
    y: (i: number) => acceleration[i],
    stroke: COLOURS.blue,
    strokeWidth: 0.8,
  };
  return {
    title,
    plot: ({ say }) => ({
      x: { label: say({ en: 'Time (s)', ja: '時間 (s)' }) },
      y: { label: say({ en: 'Ground acceleration (m/s²)', ja: '地動加速度 (m/s²)' }), nice: true },
      marks: [Plot.line(thinned(acceleration, 600), line)],
    }),
  };
}

export function spectrumFigure(
  title: Phrase,
  motion: Motion,
  target?: TargetSpectrum,
  scale = 1,
  damping = target?.damping,
): Figure {
  const periods = periodsBetween(target?.from ?? 0.05, target?.to ?? 5, 200);
  const spectrum = responseSpectrum(motion, periods, damping);
  const ticks = [0.05, 0.1, 0.2, 0.5, 1, 2, 5].filter(
    (tick) => tick >= periods[0] && tick <= periods[periods.length - 1],
  );
  const band = (by: number) => (period: number) => by * scale * (target?.at(period) ?? 0);
  const percent = roundedTo(100 * (damping ?? STANDARD_DAMPING), 6);
  const legend: LegendEntry[] = [
    {
      label: { en: `The motion, ${percent}% damping`, ja: `地震動（減衰${percent}%）` },
      colour: COLOURS.blue,
      mark: 'line',
    },
  ];
  if (target) legend.push({ label: `${target.name} ±10%`, colour: `${COLOURS.muted}55` });
  return {
    title,
    legend,
    plot: ({ say }) => ({
      x: { label: say(PERIOD), type: 'log', ticks, tickFormat: String, grid: true },
      y: { label: say({ en: 'Pseudo-acceleration (m/s²)', ja: '擬似加速度応答 (m/s²)' }), zero: true, nice: true },
      marks: [
        target &&
          Plot.areaY(periods, { x: (x) => x, y1: band(0.9), y2: band(1.1), fill: COLOURS.muted, fillOpacity: 0.3 }),
        Plot.line(spectrum, { x: 'period', y: 'psa', stroke: COLOURS.blue }),
      ],
    }),
  };
}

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
