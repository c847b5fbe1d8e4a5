// A table of combinations in a code's own symbols, and what it means for the loads of given models.
import { InputError } from '../../src/base/errors.js';
import { fold, listed, quote } from '../../src/input/names.js';
import type { LoadModel } from '../../src/model/model.js';
import { type ByLoad, entryOf } from '../simulate/by-load.js';
import type { Combination } from './combination.js';
import { codeLoads } from './structure.js';

export interface CodeTable {
  readonly name: string;
  /** Where it comes from, and how far it can be trusted. */
  readonly note?: string;
  /** The loads that it knows. */
  readonly symbols: readonly string[];
  /** A model's name for a load, and the table's symbol that it takes its factors from. */
  readonly aliases: ByLoad<string>;
  readonly combinations: readonly Combination[];
}

/** The table with more aliases, which override its own. */
export function withAliases(table: CodeTable, aliases: ByLoad<string>): CodeTable {
  const { symbols } = table;
  for (const [load, symbol] of Object.entries(aliases)) {
    if (symbols.includes(symbol)) continue;
    throw new InputError(`${load} is to count as ${symbol}, but ${table.name} has only ${symbols.join(', ')}`);
  }
  return { ...table, aliases: { ...table.aliases, ...aliases } };
}

/** The table in the models' names. A permanent load with no favourable factor keeps its factor where it relieves. */
export function combinationsFor(table: CodeTable, models: readonly LoadModel[]) {
  const { symbols } = table;
  const loads = codeLoads(models).map((load) => ({ ...load, symbol: entryOf(table.aliases, load.name) ?? load.name }));
  const warnings = loads
    .filter(({ symbol }) => !symbols.includes(symbol))
    .map(({ name, permanent }) => {
      const advice = `Add it, or say which of ${symbols.join(', ')} it counts as: --as ${name}=SYMBOL`;
      if (permanent) throw new InputError(`${table.name} has no factor for the permanent load ${name}. ${advice}`);
      return `${table.name} has no factor for ${name}, so no combination applies it. ${advice}`;
    });

  const combinations = table.combinations.map(({ name, factors, favourable }): Combination => {
    const byName = (factorOf: (load: (typeof loads)[number]) => number | undefined): ByLoad =>
      Object.fromEntries(
        loads.flatMap((load) => {
          const factor = factorOf(load);
          return factor === undefined ? [] : [[load.name, factor]];
        }),
      );
    return {
      name,
      factors: byName(({ symbol }) => entryOf(factors, symbol)),
      favourable: byName(({ symbol, permanent }) =>
        permanent ? (entryOf(favourable, symbol) ?? entryOf(factors, symbol)) : undefined,
      ),
    };
  });
  for (const { name } of loads.filter(({ permanent }) => permanent)) {
    const without = combinations.filter(({ factors }) => entryOf(factors, name) === undefined);
    if (without.length === 0) continue;
    const rows = listed(without.map((combination) => quote(combination.name)));
    warnings.push(
      `${table.name} leaves the permanent load ${name} out of ${rows}. If that is meant, give it a factor of 0.`,
    );
  }
  // A code has loads that a model lacks, so only a symbol that looks like a slip is reported.
  for (const symbol of symbols.filter((symbol) => !loads.some((load) => load.symbol === symbol))) {
    const meant = loads.find(
      ({ name }) => [symbol, symbol.split(/[\s(]/)[0]].map(fold).includes(fold(name)) && name !== symbol,
    );
    if (meant)
      warnings.push(`${table.name} has factors for ${quote(symbol)}, which no model has. Is ${meant.name} meant?`);
  }
  const aliases = Object.fromEntries(
    loads.filter(({ name, symbol }) => name !== symbol).map(({ name, symbol }) => [name, symbol]),
  );
  return { combinations, aliases, warnings };
}
