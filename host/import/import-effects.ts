// From an analysis program's force tables to an effects table.
import { InputError } from '../../src/base/errors.js';
import { fold, listed, quote, suggestion } from '../../src/input/names.js';
import type { Effects } from '../../src/model/effects.js';
import type { ForceRow, ForceTable, Side } from './force-table.js';
import { type MappedLoad, parseMapping } from './mapping.js';

export interface ImportOptions {
  /** Such as "D=DEAD+SDL". By default each load case is a load of the same name. */
  readonly map?: readonly string[];
  readonly forces?: readonly string[];
  readonly members?: readonly string[];
}

export interface ImportedEffects {
  readonly loads: readonly string[];
  readonly rows: readonly Effects[];
  readonly forces: ForceTable['forces'];
  /** Every load case of the tables, with the loads that it went into. */
  readonly cases: readonly { name: string; kind: ForceRow['kind']; loads: string[] }[];
  readonly warnings: readonly string[];
}

/** A force this small beside the largest of its load is what the solver leaves of a true zero. */
const ROUND_OFF = 1e-10;

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return groups;
}

function chosenForces([first, ...others]: readonly ForceTable[], wanted?: readonly string[]): ForceTable['forces'] {
  const forces = (wanted ?? first.forces.map(({ name }) => name)).map((name) => {
    const force = first.forces.find((one) => fold(one.name) === fold(name));
    if (force) return force;
    throw new InputError(
      `the table has no force ${quote(name)}; ${suggestion(
        name,
        first.forces.map((one) => one.name),
      )}`,
    );
  });
  for (const { name, unit } of forces) {
    const differs = others.find((table) =>
      table.forces.some((one) => one.name === name && fold(one.unit ?? '') !== fold(unit ?? '')),
    );
    if (differs)
      throw differs.rows[0].refuse(`${name} is in other units than in the first table; export all in the same units`);
  }
  return [...new Set(forces)];
}

/** A member is named in full, or by a part such as its story or its label. */
function rowsOfMembers(rows: readonly ForceRow[], members?: readonly string[]): readonly ForceRow[] {
  if (!members) return rows;
  const answersTo = (row: ForceRow, name: string) => row.member === name || row.member.split(':').includes(name);
  const absent = members.find((name) => !rows.some((row) => answersTo(row, name)));
  if (absent === undefined) return rows.filter((row) => members.some((name) => answersTo(row, name)));
  throw new InputError(
    `the table has no member ${quote(absent)}; ${suggestion(absent, [...new Set(rows.map((row) => row.member))])}`,
  );
}

function loadsOf(kinds: ReadonlyMap<string, ForceRow['kind']>, map: readonly string[] = []): MappedLoad[] {
  const cases = [...kinds.keys()];
  const plain = cases.filter((name) => kinds.get(name) === 'load' || kinds.get(name) === 'spectrum');
  if (map.length === 0)
    return (plain.length > 0 ? plain : cases).map((name) => ({
      name,
      alternatives: [[{ factor: 1, loadCase: name }]],
    }));
  const loads = map.map((text) => parseMapping(text, cases));
  const repeated = loads.find(({ name }, i) => loads.findIndex((load) => load.name === name) < i);
  if (repeated) throw new InputError(`load ${quote(repeated.name)} is mapped twice; join its cases with + or |`);
  return loads;
}

/** A case's max and min at a section. A station is listed twice where the force jumps, and `face` picks one. */
function rangeOf(rows: readonly ForceRow[], force: string, face: number): [number, number] {
  const [{ loadCase, section, kind, refuse }] = rows;
  const on = (side: Side) => {
    const found = rows.filter((row) => row.side === side && (row.onlyForce ?? force) === force);
    if (found.length > 2)
      throw found[2].refuse(`case ${quote(loadCase)} has over two rows at ${quote(section)}; export each once`);
    return (found[face] ?? found[0])?.force(force);
  };
  const [value, max, min] = [on('value'), on('max'), on('min')];
  if (max !== undefined && min !== undefined) return [max, min];
  const single = value ?? (kind === 'spectrum' ? max : undefined);
  if (single !== undefined) return [single, single];
  throw refuse(`case ${quote(loadCase)} lacks a Max or a Min of ${force} at ${quote(section)}; export both`);
}

function sectionEffects(rows: readonly ForceRow[], loads: readonly MappedLoad[], force: string, face: number) {
  const byCase = grouped(rows, (row) => row.loadCase);
  const ranges = loads.map(({ alternatives }) => {
    const sums = alternatives.map((terms) => {
      const sum = { max: 0, min: 0 };
      for (const { factor, loadCase } of terms) {
        const found = byCase.get(loadCase);
        if (!found)
          throw rows[0].refuse(
            `${quote(rows[0].section)} has no row for case ${quote(loadCase)}; export every case at every section`,
          );
        const ends = rangeOf(found, force, face).map((value) => factor * value);
        sum.max += Math.max(...ends);
        sum.min += Math.min(...ends);
      }
      return sum;
    });
    return { max: Math.max(...sums.map(({ max }) => max)), min: Math.min(...sums.map(({ min }) => min)) };
  });
  return { max: ranges.map(({ max }) => max), min: ranges.map(({ min }) => min) };
}

function withoutEmptyRows(rows: readonly Effects[], loads: number): Effects[] {
  const sizes = Array.from({ length: loads }, (_, i) =>
    rows.reduce((most, { max, min }) => Math.max(most, max[i], -min[i]), 0),
  );
  return rows.filter(({ max, min }) => sizes.some((size, i) => Math.max(max[i], -min[i]) > ROUND_OFF * size));
}

function warningsOf(cases: ImportedEffects['cases']): string[] {
  const about = (test: (one: (typeof cases)[number]) => boolean, text: string) => {
    const names = cases.filter(test).map(({ name }) => quote(name));
    return names.length > 0 ? [`${text}: ${listed(names)}`] : [];
  };
  return [
    ...about(({ kind, loads }) => loads.length === 0 && kind !== 'mode', 'these cases are left out'),
    ...about(
      ({ kind, loads }) => loads.length > 0 && kind === 'combination',
      'these are combinations, and may hold factors already',
    ),
    ...about(
      ({ kind, loads }) => loads.length > 0 && kind === 'spectrum',
      'these cases have no sign, so make their loads reversible',
    ),
  ];
}

export function importEffects(tables: readonly ForceTable[], options: ImportOptions = {}): ImportedEffects {
  const forces = chosenForces(tables, options.forces);
  const all = rowsOfMembers(
    tables.flatMap((table) => table.rows),
    options.members,
  );
  const kinds = new Map(all.map((row) => [row.loadCase, row.kind]));
  const loads = loadsOf(kinds, options.map);
  const cases = [...kinds].map(([name, kind]) => ({
    name,
    kind,
    loads: loads
      .filter((load) => load.alternatives.flat().some((term) => term.loadCase === name))
      .map((load) => load.name),
  }));
  const used = new Set(cases.filter((one) => one.loads.length > 0).map(({ name }) => name));

  const sections = grouped(
    all.filter((row) => used.has(row.loadCase)),
    (row) => row.section,
  );
  const rows = [...sections].flatMap(([section, here]) =>
    forces.flatMap(({ name: effect }) => {
      const [before, after] = [0, 1].map((face) => sectionEffects(here, loads, effect, face));
      if (JSON.stringify(before) === JSON.stringify(after)) return [{ section, effect, ...before }];
      return [
        { section: `${section}:Before`, effect, ...before },
        { section: `${section}:After`, effect, ...after },
      ];
    }),
  );
  const kept = withoutEmptyRows(rows, loads.length);
  if (kept.length === 0) throw new InputError('every chosen force is zero; choose other forces, members or cases');
  return {
    loads: loads.map(({ name }) => name),
    rows: kept,
    forces: forces.filter(({ name }) => kept.some((row) => row.effect === name)),
    cases,
    warnings: warningsOf(cases),
  };
}
