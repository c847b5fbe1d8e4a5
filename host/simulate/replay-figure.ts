import * as Plot from '@observablehq/plot';
import { HOURS_PER_YEAR } from '../../src/model/calendar.js';
import { isVariable, targetName } from '../../src/model/model.js';
import type { Figure } from '../report/figure.js';
import { significant } from '../report/format.js';
import { COLOURS } from '../report/palette.js';
import type { Sample, Simulation } from '../runs/simulation.js';
import { coloursOf, loadLegend, withUnit } from './series.js';

const STEPS_EACH_SIDE = 30;

/** The steps round one history's governing event, replayed from the random stream. */
export function replayFigure(
  simulation: Simulation,
  index: number,
  event: Sample,
  colour = coloursOf(simulation.model),
): Figure {
  const { loads, targets, steps, stepHours } = simulation.model;
  const { effects } = targets[index];
  const first = Math.max(0, event.step - STEPS_EACH_SIDE);
  const end = Math.min(steps, event.step + STEPS_EACH_SIDE + 1);
  const inDays = stepHours * STEPS_EACH_SIDE >= 48;
  const timeOf = (step: number) => ((step - event.step) * stepHours) / (inDays ? 24 : 1);
  // Permanent loads go at the foot of the stack.
  const order = [...loads.keys()].sort((a, b) => Number(isVariable(loads[a])) - Number(isVariable(loads[b])));
  const moments = Array.from({ length: end - first }, (_, i) => {
    const parts = simulation
      .intensitiesAt(event.history, first + i)
      .map((intensity, load) => intensity * effects[load]);
    return {
      from: timeOf(first + i),
      to: timeOf(first + i + 1),
      parts,
      total: parts.reduce((sum, part) => sum + part, 0),
    };
  });
  const present = order.filter((load) => moments.some(({ parts }) => parts[load] !== 0));
  const held = [...moments, { ...moments[moments.length - 1], from: timeOf(end) }];
  const layers = present.flatMap((load, rank) =>
    [1, -1].map((sign) => {
      const upTo = (parts: readonly number[], count: number) =>
        sign * present.slice(0, count).reduce((sum, other) => sum + Math.max(0, sign * parts[other]), 0);
      return Plot.areaY(held, {
        x: 'from',
        y1: ({ parts }) => upTo(parts, rank),
        y2: ({ parts }) => upTo(parts, rank + 1),
        curve: 'step-after',
        fill: colour(loads[load].name),
      });
    }),
  );

  const hours = event.step * stepHours;
  const [year, day] = [Math.floor(hours / HOURS_PER_YEAR) + 1, Math.floor((hours % HOURS_PER_YEAR) / 24) + 1];
  const value = significant(event.value);
  return {
    title: targetName(targets[index]),
    caption: {
      en: `History ${event.history} reaches ${value} at step ${event.step}: year ${year}, day ${day}.`,
      ja: `履歴 ${event.history} はステップ ${event.step}（${year} 年目の ${day} 日目）で ${value} に達する。`,
    },
    legend: [
      ...loadLegend(
        present.map((load) => loads[load].name),
        colour,
      ),
      { label: { en: 'Total', ja: '合計' }, colour: COLOURS.ink, mark: 'line' },
    ],
    plot: ({ say, width }) => ({
      marginLeft: 76,
      x: {
        label: say(
          inDays
            ? { en: 'Days from the event', ja: '発生時からの日数' }
            : { en: 'Hours from the event', ja: '発生時からの時間' },
        ),
        ticks: width / 70,
      },
      y: { label: withUnit(simulation.model, targets[index].effect), nice: true },
      marks: [
        layers,
        Plot.ruleY([0], { stroke: COLOURS.muted }),
        Plot.line(held, { x: 'from', y: 'total', curve: 'step-after', stroke: COLOURS.ink, strokeWidth: 1 }),
        Plot.dot([[timeOf(event.step + 0.5), event.value]], { r: 5, stroke: COLOURS.ink }),
      ],
    }),
  };
}
