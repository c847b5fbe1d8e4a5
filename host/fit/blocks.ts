// The largest observation of each day, month or year.
import type { Moment } from '../../src/input/dates.js';
import { commonest } from '../../src/input/grid.js';
import { HOURS_PER_YEAR } from '../../src/model/calendar.js';
import type { Observation } from './observations.js';

export const BLOCK_HOURS = { daily: 24, monthly: HOURS_PER_YEAR / 12, annual: HOURS_PER_YEAR } as const;
export type Block = keyof typeof BLOCK_HOURS;

export interface BlockMaximum extends Required<Observation> {
  /** Such as 2016, 2016-07 or 2016-07-31. A year that starts in another month goes by the year of its start. */
  readonly label: string;
  /** The share of the block that was observed, or 1 where the record is of irregular events. */
  readonly coverage: number;
}

const timeOf = ({ days, hours }: Moment) => 24 * days + hours;
export const dateText = ({ days }: Moment): string => new Date(days * 86_400_000).toISOString().slice(0, 10);

/** The hours between observations, if most are the same distance apart. Calendar months and years count as equal. */
export function spacingOf(dates: readonly Moment[]): number | undefined {
  const times = dates.map(timeOf).sort((a, b) => a - b);
  const gaps = times.slice(1).map((time, i) => {
    const gap = Math.round(60 * (time - times[i])) / 60;
    return [BLOCK_HOURS.monthly, BLOCK_HOURS.annual].find((hours) => Math.abs(gap - hours) <= 60) ?? gap;
  });
  const usual = commonest(gaps);
  return usual && gaps.filter((gap) => gap === usual).length > gaps.length / 2 ? usual : undefined;
}

/** The years that a record of irregular events stands for: its span, and one more mean gap. */
export function yearsOf(dates: readonly Moment[]): number {
  const times = dates.map(timeOf).sort((a, b) => a - b);
  return ((times[times.length - 1] - times[0]) * dates.length) / (dates.length - 1) / HOURS_PER_YEAR;
}

/** `firstMonth` counts from 0, and starts each year. */
export function blockMaxima(list: readonly Required<Observation>[], block: Block, firstMonth: number): BlockMaximum[] {
  const labelOf = (date: Moment) =>
    block === 'annual'
      ? String(date.year - Number(date.month < firstMonth))
      : dateText(date).slice(0, block === 'daily' ? 10 : 7);
  const blocks = new Map<string, { largest: Required<Observation>; count: number }>();
  for (const observation of list) {
    const label = labelOf(observation.date);
    const found = blocks.get(label) ?? { largest: observation, count: 0 };
    blocks.set(label, found);
    if (observation.value > found.largest.value) found.largest = observation;
    found.count++;
  }
  const spacing = spacingOf(list.map(({ date }) => date));
  const hoursIn = ({ year, month }: Moment) =>
    block === 'monthly' && (spacing ?? 0) <= 24
      ? 24 * new Date(Date.UTC(year, month + 1, 0)).getUTCDate()
      : BLOCK_HOURS[block];
  return [...blocks]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([label, { largest, count }]) => ({
      label,
      ...largest,
      coverage: spacing ? Math.min(1, count / Math.floor(hoursIn(largest.date) / spacing)) : 1,
    }));
}
