// A new table that gives members the size that an existing design gives them.
import { percent } from '../format.js';
import { chooseCombinations } from './choose-combinations.js';
import { type CodeTable, combinationsFor } from './code-table.js';
import { type Combination, envelopeOf } from './combination.js';
import { marginOf, summariseCoverage } from './coverage.js';
import { type Demand, demandAt, eachTarget } from './demand.js';
import { type Matched, matchingFractiles } from './matching.js';
import type { FactorSettings } from './settings.js';
import type { Structure } from './structure.js';

export interface MatchResult extends Matched {
  readonly table: string;
  /** The fractile to which the targets of each existing combination are held. */
  readonly combinations: readonly ({ readonly name: string } & Matched)[];
  /** The mean of (new envelope - existing envelope) / scale. */
  readonly meanChange: number;
}

export interface MatchedDesign {
  readonly demands: readonly Demand[];
  readonly combinations: readonly Combination[];
  readonly result: MatchResult;
  readonly warnings: readonly string[];
}

export function matchDesign(
  structures: readonly Structure[],
  table: CodeTable,
  settings: FactorSettings,
): MatchedDesign {
  const models = structures.map(({ model }) => model);
  const existing = combinationsFor(table, models);
  const designs = eachTarget(structures, (structure, target) => ({
    structure,
    target,
    ...envelopeOf(existing.combinations, structure.model, structure.model.targets[target]),
  }));
  const attempt = (allowances?: readonly number[]) => {
    const matching = matchingFractiles(structures, existing.combinations, allowances);
    const demands = designs.map(({ structure, target, governing }) =>
      demandAt(structure, target, (matching.combinations.get(governing.name) ?? matching.overall).fractile, settings),
    );
    const combinations = chooseCombinations(structures, demands, { ...settings, fractile: matching.overall.fractile });
    return { matching, demands, combinations };
  };

  // A table lies beyond its fractiles by its own excess. The second attempt lowers them by what the first one showed.
  const first = attempt();
  const { matching, demands, combinations } = attempt(
    first.demands.map((demand) => marginOf(first.combinations, demand).excess),
  );

  const matched = existing.combinations.flatMap(({ name }) => {
    const own = matching.combinations.get(name);
    return own ? [{ name, ...own }] : [];
  });
  const changes = demands.map((demand, i) => marginOf(combinations, { ...demand, value: designs[i].envelope }));
  const unbounded = matched
    .filter(({ bound }) => bound)
    .map(
      ({ name, bound, fractile }) =>
        `Combination ${name} of ${table.name} matches a fractile of ${bound} ${percent(fractile)}, beyond what these ` +
        'histories can bound. Its targets are held to that fractile; run more histories to follow it further.',
    );
  return {
    demands,
    combinations,
    result: {
      table: table.name,
      ...matching.overall,
      combinations: matched,
      meanChange: summariseCoverage(changes).meanExcess,
    },
    warnings: [...existing.warnings, ...unbounded],
  };
}
