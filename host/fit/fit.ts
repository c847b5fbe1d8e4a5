// Fits distributions to a record, compares them, and gives return levels and the load for a model file.
import { AnalysisError, InputError } from '../../src/base/errors.js';
import { listed } from '../../src/input/names.js';
import type { Table } from '../../src/input/table.js';
import { HOURS_PER_YEAR } from '../../src/model/calendar.js';
import { MONTH_NAMES } from '../../src/model/time.js';
import { dateText } from './blocks.js';
import {
  type Estimate,
  estimate,
  type FitMethod,
  type Goodness,
  goodnessOf,
  quantileIntervals,
  type Sample,
} from './estimate.js';
import { FAMILIES, type Family, meanOf } from './families.js';
import { type LoadOptions, loadYaml } from './load-yaml.js';
import { chanceAtPeriod } from './return-period.js';
import { periodUnit, type Series, type SeriesOptions, seriesOf } from './series.js';

export interface FitOptions extends SeriesOptions, LoadOptions {
  /** By default the family with the lowest AICc. */
  readonly dist?: Family;
  readonly method?: FitMethod;
  /** In years, or in observations where their spacing is unknown. */
  readonly returnPeriods?: readonly number[];
  /** Also fits each calendar month on its own. */
  readonly byMonth?: boolean;
  /** Of the bootstrap. */
  readonly seed?: number;
}

export interface ReturnLevel {
  readonly period: number;
  /** That one of the fitted values exceeds the level. */
  readonly chance: number;
  readonly value: number;
  readonly ci: readonly [number, number];
}

export interface Fit {
  readonly series: Series;
  readonly sample: Sample;
  readonly chosen: Estimate & Goodness;
  /** Best first. */
  readonly comparison: readonly (Estimate & Goodness)[];
  readonly monthly?: readonly (Estimate | null)[];
  readonly returnLevels: readonly ReturnLevel[];
  /** The 95% interval of the value that an observation exceeds with chance q. */
  intervalAt(q: number): [number, number];
  readonly seed: number;
  readonly yaml: string;
  readonly warnings: readonly string[];
}

export const DEFAULT_RETURN_PERIODS = [2, 10, 50, 100, 200];
const FEWEST_VALUES = 5;
const SHORT_RECORD = 20;

function sampleOf(
  values: Series['values'],
  what: string,
  { method = 'mle', threshold = 0 }: FitOptions,
  notes: readonly string[] = [],
): Sample {
  const sorted = values.map(({ value }) => value).sort((a, b) => a - b);
  if (sorted.length < FEWEST_VALUES) {
    throw new InputError(
      [`there are ${sorted.length} ${what}; give at least ${FEWEST_VALUES}`, ...notes].join('. Note: '),
    );
  }
  if (sorted[0] === sorted.at(-1))
    throw new InputError(`all ${what} are ${sorted[0]}; use { dist: constant, value: ${sorted[0]} }`);
  return { sorted, method, threshold };
}

function suits(dist: Family, { sorted, threshold }: Sample): boolean {
  if (dist === 'gpd') return sorted[0] >= threshold;
  return !FAMILIES[dist].positive || sorted[0] > 0 || (dist === 'exponential' && sorted[0] === 0);
}

function required(dist: Family, sample: Sample, what: string): Estimate {
  if (!suits(dist, sample)) {
    throw new InputError(
      `a ${dist} distribution needs values above 0, and the ${what} go down to ${sample.sorted[0]}; choose another`,
    );
  }
  const found = estimate(dist, sample);
  if (found) return found;
  const other = sample.method === 'mle' ? '--method lmoments' : '--method mle';
  throw new AnalysisError(`the ${what} give no estimate of a ${dist} distribution; try ${other}, or another family`);
}

function monthlyEstimates(series: Series, dist: Family, options: FitOptions): (Estimate | null)[] {
  if (series.timing?.kind === 'events' || (series.timing?.hours ?? Infinity) > HOURS_PER_YEAR / 12) {
    throw new InputError('fitting by month needs regular values a month or less apart; use --maxima daily or monthly');
  }
  return MONTH_NAMES.map((name, month) => {
    const values = series.values.filter(({ date }) => date?.month === month);
    const what = `${series.title} in ${name}`;
    return values.every(({ value }) => value === 0) ? null : required(dist, sampleOf(values, what, options), what);
  });
}

/** Of each value with the next. Seasons and storms both raise it. */
function serialCorrelation(values: readonly number[]): number {
  const mean = meanOf(values);
  const products = values.slice(1).map((value, i) => (value - mean) * (values[i] - mean));
  return meanOf(products) / meanOf(values.map((value) => (value - mean) ** 2));
}

function warningsOf(series: Series, chosen: Estimate & Goodness): string[] {
  const n = series.values.length;
  const correlation = series.timing ? serialCorrelation(series.values.map(({ value }) => value)) : 0;
  return [
    ...series.warnings,
    n < SHORT_RECORD && `${n} values are few; the choice of family matters more than the intervals show`,
    correlation > Math.max(0.2, 3 / Math.sqrt(n)) &&
      `successive values are correlated (${correlation.toFixed(2)}), and the return levels take them as independent; for those, fit annual maxima`,
    chosen.logLikelihood === -Infinity &&
      `some values are impossible under the fitted ${chosen.dist}; choose another family or method`,
  ].filter((warning) => warning !== false);
}

export function fitRecord(table: Table, options: FitOptions = {}): Fit {
  const { threshold, returnPeriods = DEFAULT_RETURN_PERIODS, seed = 1 } = options;
  const dist = options.dist ?? (threshold === undefined ? undefined : 'gpd');
  if (threshold !== undefined && dist !== 'gpd')
    throw new InputError('values over a threshold follow a gpd; give that, or no threshold');
  const series = seriesOf(table, options, options.byMonth);
  const sample = sampleOf(series.values, series.title, options, series.warnings);

  const judged = (one: Estimate) => ({ ...one, ...goodnessOf(one, sample.sorted) });
  const asked = dist && judged(required(dist, sample, series.title));
  const rivals =
    threshold === undefined ? (Object.keys(FAMILIES) as Family[]).filter((one) => one !== 'gpd' && one !== dist) : [];
  const others = rivals.flatMap((one) => (suits(one, sample) && estimate(one, sample)) || []).map(judged);
  const comparison = [...(asked ? [asked] : []), ...others].sort((a, b) => a.aicc - b.aicc || 0);
  const chosen = asked ?? comparison[0];
  if (!chosen) throw new AnalysisError(`no family can be fitted to the ${series.title}; check their size and units`);

  const intervalAt = quantileIntervals(chosen, sample, seed);
  const tooShort = returnPeriods.filter((period) => chanceAtPeriod(period, series.timing) >= 1);
  const returnLevels = returnPeriods
    .filter((period) => !tooShort.includes(period))
    .map((period) => {
      const q = chanceAtPeriod(period, series.timing);
      return { period, chance: q, value: chosen.distribution.upperQuantile(q), ci: intervalAt(q) };
    });
  const monthly = options.byMonth ? monthlyEstimates(series, chosen.dist, options) : undefined;
  const warnings = warningsOf(series, chosen);
  if (tooShort.length > 0)
    warnings.push(`the events are too rare to give the level of ${listed(tooShort.map(String), 'or')} years`);
  return {
    series,
    sample,
    chosen,
    comparison,
    monthly,
    returnLevels,
    intervalAt,
    seed,
    warnings,
    yaml: loadYaml(series, chosen, options, monthly),
  };
}

/** The JSON document of `fractile fit`. */
export function fitResult({ series, sample, chosen, comparison, monthly, returnLevels, seed, yaml, warnings }: Fit) {
  const plain = <T extends Estimate>({ distribution, ...rest }: T) => ({
    ...rest,
    mean: distribution.mean,
    sd: distribution.sd,
  });
  const maxima = series.values.flatMap(({ label, date, value }) =>
    label && date ? [{ block: label, date: dateText(date), value }] : [],
  );
  return {
    formatVersion: 1,
    variable: series.variable,
    n: sample.sorted.length,
    method: sample.method,
    ...plain(chosen),
    returnPeriodUnit: periodUnit(series),
    returnLevels,
    comparison: comparison.map(plain),
    months: monthly?.map((one) => one && plain(one)),
    maxima: maxima.length > 0 ? maxima : undefined,
    seed,
    yaml,
    warnings,
  };
}
