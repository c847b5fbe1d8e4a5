// A comparison of methods as rows, for the terminal and for a spreadsheet.
import { csv } from '../report/csv.js';
import { percent, significant, type Table } from '../report/format.js';
import { type ComparedTarget, type Comparison, valueBy } from './compare.js';

const HEADINGS = { exact: 'exact', wen: 'Wen', turkstra: 'Turkstra', simulation: 'simulation' };

export function fractilesTable({ methods, simulation }: Comparison, targets: readonly ComparedTarget[]): Table {
  const figure = (value?: number) => (value === undefined ? '-' : significant(value, 5));
  const sampled = simulation ? ['simulation', '[95% interval]'] : [];
  return {
    header: ['section', 'effect', 'extreme', 'fractile', ...methods.map((method) => HEADINGS[method]), ...sampled],
    rows: targets.flatMap(({ section, effect, extreme, fractiles }) =>
      fractiles.map((fractile) => [
        ...[section, effect, extreme, percent(fractile.p)],
        ...methods.map((method) => figure(valueBy(fractile, method))),
        ...(fractile.simulation
          ? [figure(fractile.simulation.value), `[${fractile.simulation.ci.map(figure).join(', ')}]`]
          : []),
      ]),
    ),
    textColumns: 3,
  };
}

export function errorsTable({ errors }: Comparison): Table {
  const signed = (share: number) => `${share < 0 ? '-' : '+'}${Math.abs(100 * share).toFixed(2)}%`;
  return {
    header: ['method', 'fractile', 'least', 'mean', 'most'],
    rows: errors.map(({ method, p, least, mean, most }) => [
      HEADINGS[method],
      percent(p),
      ...[least, mean, most].map(signed),
    ]),
    textColumns: 1,
  };
}

export function comparisonCsv({ methods, simulation, targets }: Comparison): string {
  const sampled = simulation ? ['simulation', 'low', 'high'] : [];
  const rows = targets.flatMap(({ section, effect, extreme, scale, fractiles }) =>
    fractiles.map((fractile) => [
      ...[section, effect, extreme, scale, fractile.p],
      ...methods.map((method) => fractile[method] ?? null),
      ...(fractile.simulation ? [fractile.simulation.value, ...fractile.simulation.ci] : []),
    ]),
  );
  return csv([['section', 'effect', 'extreme', 'scale', 'p', ...methods, ...sampled], ...rows]);
}

export function errorsTitle({ errors: [{ against }] }: Comparison): string {
  const reference = against === 'exact' ? 'exact answer' : 'simulation';
  return `Errors against the ${reference} over all targets, as shares of scale. Below zero is unsafe.`;
}
