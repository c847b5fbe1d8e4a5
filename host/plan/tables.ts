import { roundedTo } from '../../src/math/rounding.js';
import { countText, percent, significant, type Table } from '../report/format.js';
import type { FractilePlan, SamplePlan } from './plan.js';

const amount = (count: number) => (count >= 100 ? countText(Math.round(count)) : String(roundedTo(count, 3)));

/** In per cent, of the chance of exceedance. */
export const errorText = ({ error }: FractilePlan): string => `${significant(100 * error, 3)}%`;

export function historiesTable({ histories, wantedError, fractiles }: SamplePlan): Table {
  return {
    header: ['Fractile', `Error with ${countText(histories)}`, `For ${percent(wantedError)}`, 'For an interval'],
    rows: fractiles.map((plan) => [
      ...[percent(plan.p), errorText(plan)],
      ...[plan.historiesForError, plan.historiesForInterval].map(countText),
    ]),
    textColumns: 1,
  };
}

export function eventsTable({ events }: FractilePlan): Table | undefined {
  const rows = events.map(({ name, perLifetime, nonExceedance, needed, simulated, ratio }) => [
    ...[name, amount(perLifetime), nonExceedance.toFixed(9)],
    ...[amount(needed), amount(simulated), ratio.toFixed(2)],
  ]);
  const header = ['Events', 'In a lifetime', 'F(x) of one', 'Needed', 'Simulated', 'Ratio'];
  return rows.length > 0 ? { header, rows, textColumns: 1 } : undefined;
}
