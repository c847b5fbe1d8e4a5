// From a record to the values that are fitted, and what each of them stands for in time.
import { InputError } from '../../src/base/errors.js';
import { listed } from '../../src/input/names.js';
import type { Table } from '../../src/input/table.js';
import { HOURS_PER_YEAR } from '../../src/model/calendar.js';
import { durationText } from '../../src/model/time.js';
import { percent } from '../report/format.js';
import { BLOCK_HOURS, type Block, blockMaxima, spacingOf, yearsOf } from './blocks.js';
import { type Observation, type ObservationOptions, readObservations } from './observations.js';

export interface SeriesOptions extends ObservationOptions {
  readonly maxima?: Block;
  /** Fits how far each block's lowest value lies below `reference`. */
  readonly minima?: Block;
  /** The month that starts a year, from 1. */
  readonly yearStart?: number;
  /** Blocks with less than this share observed are left out. */
  readonly coverage?: number;
  /** The value at which the load is zero, such as the temperature at erection. */
  readonly reference?: number;
  /** 2 turns a wind speed into a load. */
  readonly power?: number;
  /** Keeps only the values above it, for a generalised Pareto. */
  readonly threshold?: number;
  /** How many values there are to a year, where the dates do not say. */
  readonly perYear?: number;
}

/** Each value is the largest in `hours`, or holds for `hours`, or is an event of which `perYear` come. */
export type Timing =
  | { readonly kind: 'maxima' | 'regular'; readonly hours: number }
  | { readonly kind: 'events'; readonly perYear: number };

export interface Series {
  /** Such as "annual maxima of speed". */
  readonly title: string;
  /** The column, or the formula in it, that is fitted. */
  readonly variable: string;
  readonly values: readonly (Observation & { readonly label?: string })[];
  readonly timing?: Timing;
  readonly warnings: readonly string[];
}

export const DEFAULT_COVERAGE = 0.8;

/** What a return period counts. */
export const periodUnit = ({ timing }: Series): 'years' | 'observations' => (timing ? 'years' : 'observations');

function variableText(name: string, { reference = 0, power = 1, minima }: SeriesOptions): string {
  const shifted = reference === 0 ? name : `${name} ${reference < 0 ? '+' : '-'} ${Math.abs(reference)}`;
  const signed = minima ? `${reference || ''} - ${name}`.replace(/^ - /, '-') : shifted;
  return power === 1 ? signed : `${signed === name ? name : `(${signed})`}^${power}`;
}

function completeBlocks(
  list: readonly Required<Observation>[],
  block: Block,
  options: SeriesOptions,
  warnings: string[],
) {
  const { coverage = DEFAULT_COVERAGE, yearStart = 1 } = options;
  const spacing = spacingOf(list.map(({ date }) => date)) ?? 0;
  if (spacing > BLOCK_HOURS[block]) {
    throw new InputError(
      `the observations are ${durationText(spacing)} apart, so they have no ${block} extremes; use longer blocks`,
    );
  }
  const blocks = blockMaxima(list, block, yearStart - 1);
  const partial = blocks.filter((one) => one.coverage < coverage).map(({ label }) => label);
  if (partial.length > 0)
    warnings.push(`left out, with under ${percent(coverage)} observed (see --coverage): ${listed(partial)}`);
  return blocks.filter((one) => one.coverage >= coverage);
}

export function seriesOf(table: Table, options: SeriesOptions, needsDates = false): Series {
  const { reference = 0, power = 1, minima, threshold, perYear } = options;
  const block = options.maxima ?? minima;
  const record = readObservations(table, options, needsDates || !!block);
  const warnings = [...record.warnings];
  const list = record.list.map(({ value, date }) => {
    const load = minima ? reference - value : value - reference;
    return { value: Math.sign(load) * Math.abs(load) ** power, date };
  });
  const dated = list.filter((one): one is Required<Observation> => !!one.date);
  const dates = dated.map(({ date }) => date);
  const all = block ? completeBlocks(dated, block, options, warnings) : list;
  const values = threshold === undefined ? all : all.filter(({ value }) => value > threshold);

  const hours = block ? BLOCK_HOURS[block] : spacingOf(dates);
  const years = hours ? (all.length * hours) / HOURS_PER_YEAR : dates.length > 1 ? yearsOf(dates) : 0;
  const timing = ((): Timing | undefined => {
    if (perYear === 1 && threshold === undefined) return { kind: 'maxima', hours: HOURS_PER_YEAR };
    if (perYear) return { kind: 'events', perYear: (perYear * values.length) / all.length };
    if (!hours || threshold !== undefined)
      return years > 0 ? { kind: 'events', perYear: values.length / years } : undefined;
    // Nobody records one instant a year: such a record is of annual maxima.
    return { kind: block || hours === HOURS_PER_YEAR ? 'maxima' : 'regular', hours };
  })();

  const variable = variableText(table.header ? record.column.name : `column ${record.column.name}`, options);
  const title = [
    block ? `${block} maxima` : 'values',
    'of',
    variable,
    threshold === undefined ? [] : `above ${threshold}`,
  ]
    .flat()
    .join(' ');
  return { title, variable, values, timing, warnings };
}
