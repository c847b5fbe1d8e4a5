// The results of `factors` and `check` as rows of text, for the terminal, the report and the browser app.
import { countText, percent, significant, type Table } from '../format.js';
import type { CheckResult } from './check.js';
import { type ByLoad, type Combination, entryOf } from './combination.js';
import {
  type Coverage,
  fractilesText,
  type ModelRun,
  summariseCoverage,
  type TargetCoverage,
  targetName,
} from './coverage.js';
import type { FactorsResult } from './factors.js';
import type { MatchResult } from './match-design.js';
import { matchedText } from './matching.js';

export type Covering = Pick<CheckResult, 'models' | 'coverage' | 'targets'>;

export const excessText = (share: number): string => `${(100 * share).toFixed(1).replace(/^-(0\.0)$/, '$1')}%`;
export const exceedanceText = (chance: number): string => (chance === 0 ? '0' : `${significant(100 * chance, 2)}%`);
export const counted = (count: number, noun: string): string => `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;

/** In full, as it is applied, and to at least two decimals. */
function factorText(factor: number | null | undefined): string {
  if (factor === undefined || factor === null) return '';
  return Number(factor.toFixed(2)) === factor ? factor.toFixed(2) : String(factor);
}

const twoDecimals = (factors: ByLoad, load: string) => entryOf(factors, load)?.toFixed(2) ?? '';

/** Models go by their names where those tell them apart. */
export function modelLabels(models: readonly ModelRun[]): (model: string) => string {
  const isDistinct = new Set(models.map(({ name }) => name)).size === models.length;
  return (id) => (isDistinct && models.find(({ model }) => model === id)?.name) || id;
}

export function coverageText(
  { covered, targets, meanExcess, leastExcess, greatestExcess }: Coverage,
  of: string,
): string {
  const share =
    covered === targets
      ? `all ${counted(targets, 'target')}`
      : `${countText(covered)} of ${counted(targets, 'target')}`;
  return (
    `covers ${of} of ${share}, with a mean excess of ${excessText(meanExcess)} ` +
    `(from ${excessText(leastExcess)} to ${excessText(greatestExcess)})`
  );
}

export const verdictText = ({ coverage, targets }: Covering): string =>
  `The table ${coverageText(coverage, fractilesText(targets))}.`;

export const matchText = (match: MatchResult): string =>
  `A fractile of ${matchedText(match)} gives members the size of ${match.table}. The new envelope differs by ` +
  `${excessText(match.meanChange)} of the scale on average.`;

export const aliasesText = ({ aliases }: CheckResult): string =>
  Object.entries(aliases)
    .map(([load, symbol]) => ` ${load} counts as ${symbol}.`)
    .join('');

/** A permanent load's cell holds its factor, then its favourable factor. */
function factorCells(combinations: readonly Combination[], loads: readonly string[]): string[][] {
  return combinations.map(({ factors, favourable }) =>
    loads.map((load) => {
      const [factor, relieving] = [entryOf(factors, load), entryOf(favourable, load)];
      return relieving === undefined ? factorText(factor) : `${factorText(factor ?? 0)} / ${factorText(relieving)}`;
    }),
  );
}

export function combinationsTable({ combinations, loads }: FactorsResult): Table {
  const names = loads.map(({ name }) => name);
  const cells = factorCells(combinations, names);
  return {
    header: ['No.', 'Combination', ...names, 'Fractile', 'Governs'],
    rows: combinations.map(({ name, fractile, governs }, i) => [
      `${i + 1}`,
      name,
      ...cells[i],
      percent(fractile),
      countText(governs),
    ]),
    textColumns: 2,
  };
}

export function checkedTable({ combinations }: CheckResult, loads: readonly string[]): Table {
  const cells = factorCells(combinations, loads);
  return {
    header: ['Combination', ...loads, 'Governs', 'Matches'],
    rows: combinations.map(({ name, governs, matches }, i) => [
      name,
      ...cells[i],
      countText(governs),
      matches ? matchedText(matches) : '',
    ]),
    textColumns: 1,
  };
}

export function splitTable({ combinations, loads }: FactorsResult): Table {
  const rows = combinations.map(({ name, combinationFactors }, i) => [
    `γp ${i + 1}`,
    name,
    ...loads.map((load) => twoDecimals(combinationFactors, load.name)),
  ]);
  return {
    header: ['', 'Combination', ...loads.map(({ name }) => name)],
    rows: [['γq', 'every one', ...loads.map(({ variabilityFactor }) => factorText(variabilityFactor))], ...rows],
    textColumns: 2,
  };
}

export function variabilityTable({ loads }: FactorsResult): Table {
  const number = (value: number | null) => (value === null ? '' : significant(value, 3));
  return {
    header: ['Load', 'Statistics of', 'Mean', 'V', '1 + kV', '1 - kV', 'γq'],
    rows: loads.map((load) => [
      load.name,
      load.permanent ? 'intensity' : 'lifetime maximum',
      ...[load.mean, load.cov].map(number),
      ...[load.onePlusKv, load.oneMinusKv, load.variabilityFactor].map(factorText),
    ]),
    textColumns: 2,
  };
}

export function groupsTable({ groups, loads }: FactorsResult, most: number): Table {
  const variable = loads.filter(({ permanent }) => !permanent).map(({ name }) => name);
  return {
    header: ['Loads taking part', 'Samples', 'Targets', ...variable],
    rows: groups
      .slice(0, most)
      .map((group) => [
        group.loads.join('+') || 'permanent loads alone',
        ...[group.samples, group.targets].map(countText),
        ...variable.map((load) => twoDecimals(group.factors, load)),
      ]),
    textColumns: 1,
  };
}

export function modelsTable({ models, targets }: Covering): Table {
  const label = modelLabels(models);
  const rows = models.map(({ model }) => {
    const own = summariseCoverage(targets.filter((target) => target.model === model));
    return [
      label(model),
      countText(own.targets),
      countText(own.covered),
      ...[own.leastExcess, own.meanExcess, own.greatestExcess].map(excessText),
    ];
  });
  return { header: ['Model', 'Targets', 'Covered', 'Least excess', 'Mean', 'Greatest'], rows, textColumns: 1 };
}

/** The targets with the least excess first. Those that no load affects come last. */
export const tightest = <T extends TargetCoverage>(targets: readonly T[]): T[] =>
  targets.toSorted((a, b) => Number(a.scale === 0) - Number(b.scale === 0) || a.excess - b.excess);

export function targetsTable({ models }: Covering, targets: readonly TargetCoverage[]): Table {
  const label = modelLabels(models);
  const named = (name: string) => (models.length > 1 ? [name] : []);
  return {
    header: [...named('Model'), 'Target', 'Governing', 'p', 'Fractile', 'Envelope', 'Excess', 'Exceeded', 'Covered'],
    rows: targets.map((target) => [
      ...named(label(target.model)),
      ...[targetName(target), target.governing, percent(target.p)],
      ...[target.value, target.envelope].map((value) => significant(value, 5)),
      ...[excessText(target.excess), exceedanceText(target.exceedance), target.covered ? 'yes' : 'NO'],
    ]),
    textColumns: models.length > 1 ? 3 : 2,
  };
}
