// The member-force tables of SAP2000, CSiBridge, ETABS and MIDAS, known by the names of their columns.
import type { Row } from '../../src/input/grid.js';
import { type Column, columnKey } from '../../src/input/header.js';
import { fold, listed, quote } from '../../src/input/names.js';
import type { Source } from '../../src/input/source.js';
import { readTable, type Table } from '../../src/input/table.js';
import type { TableOptions } from '../../src/input/table-options.js';
import { roundedTo } from '../../src/math/rounding.js';

const CASE = ['OutputCase', 'Load Case/Combo', 'LoadCase', 'Load', 'Case', '荷重', '荷重ケース'];
const CSI_FORCES = ['P', 'V2', 'V3', 'T', 'M2', 'M3'];
const MIDAS_FORCES = [
  ...['Axial', 'Shear-y', 'Shear-z', 'Torsion', 'Moment-y', 'Moment-z'],
  ...['軸力', 'せん断-y', 'せん断-z', 'ねじり', 'モーメント-y', 'モーメント-z'],
];
const MEMBER = [
  'Frame',
  'Label',
  'Beam',
  'Column',
  'Brace',
  'Pier',
  'Spandrel',
  'BridgeObj',
  'Elem',
  'Element',
  '要素',
];
const STATION = ['Station', 'GirderDist', 'Distance', 'Part', 'Location', 'Loc', '位置'];

/** `value` is that of a static case. `all` is MIDAS's larger of max and min, which serves for neither. */
export type Side = 'value' | 'max' | 'min' | 'all';

export interface ForceRow {
  /** Such as "12", or "Story2:B3". */
  readonly member: string;
  readonly section: string;
  readonly loadCase: string;
  readonly kind: 'load' | 'spectrum' | 'combination' | 'mode';
  readonly side: Side;
  /** A table of concurrent forces has a row for each force's extreme, and only that force is read from it. */
  readonly onlyForce?: string;
  force(name: string): number;
  refuse(reason: string): Error;
}

export interface ForceTable {
  readonly forces: readonly { name: string; unit?: string }[];
  readonly rows: readonly ForceRow[];
}

const hasAny = (keys: readonly string[], names: readonly string[]) =>
  names.some((name) => keys.includes(columnKey(name)));

function kindOf(loadCase: string, caseType: string): ForceRow['kind'] {
  if (/comb/i.test(caseType) || /\(CB\w?\)/.test(loadCase)) return 'combination';
  if (/modal$|buckling/i.test(caseType)) return 'mode';
  return /resp/i.test(caseType) || /\(RS\)/.test(loadCase) ? 'spectrum' : 'load';
}

/** Max and Min stand in a column of their own, or after the case's name. Each step of a stepped case is a case. */
function caseOf(
  written: string,
  stepType: string,
  stepNumber: string,
): Pick<ForceRow, 'loadCase' | 'side' | 'onlyForce'> {
  const sideOf = (word: string) => ({ 最大: 'max', 最小: 'min', 全体: 'all' })[word] ?? word.toLowerCase();
  const [, step, onlyForce] = /^(max|min)\s*(\w+)?$/i.exec(stepType) ?? [];
  if (step) return { loadCase: written, side: sideOf(step) as Side, onlyForce };
  const suffix = /\s?[(（](max|min|all|最大|最小|全体)[)）]$| (max|min)$/i.exec(written);
  if (suffix) return { loadCase: written.slice(0, suffix.index), side: sideOf(suffix[1] ?? suffix[2]) as Side };
  return { loadCase: stepNumber && stepNumber !== '0' ? `${written}#${stepNumber}` : written, side: 'value' };
}

function rowReader(table: Table, forces: ReadonlyMap<string, Column>): (row: Row) => ForceRow {
  const required = (names: readonly string[]) => {
    const column = table.find(...names);
    if (column) return column;
    throw table.errorAt(undefined, `the table has no column called ${listed(names, 'or')}; export it with one`);
  };
  const [loadCase, station] = [required(CASE), required(STATION)];
  const members = [table.find('Story'), required(MEMBER), table.find('Girder')].filter((column) => !!column);
  const [caseType, stepType, stepNumber, component, face] = [
    ['CaseType'],
    ['StepType'],
    ['StepNum', 'StepNumber'],
    ['Component', '成分'],
    ['LocType'],
  ].map((names) => table.find(...names));
  const isMeasured = !/part|location|位置/.test(columnKey(station.name));

  return (row) => {
    const optional = (column?: Column) => (column ? table.text(row, column) : '');
    const text = (column: Column) => {
      if (optional(column)) return optional(column);
      throw table.errorAt(row, `column ${quote(column.name)}: the cell is empty; fill it, or unmerge the cells`);
    };
    const member = members.map(text).join(':');
    // MIDAS follows an element's end with its node, as in I[12].
    const place = isMeasured ? roundedTo(table.number(row, station), 10) : text(station).replace(/\s?\[\w*\]$/, '');
    const named = caseOf(text(loadCase), optional(stepType), optional(stepNumber));
    const onlyForce = named.onlyForce ?? (named.side === 'value' ? '' : optional(component));
    return {
      ...named,
      member,
      section: [member, String(place), optional(face)].filter(Boolean).join(':'),
      kind: kindOf(named.loadCase, optional(caseType)),
      onlyForce: onlyForce
        ? ([...forces.keys()].find((name) => fold(name) === fold(onlyForce)) ?? onlyForce)
        : undefined,
      force: (name) => table.number(row, forces.get(name) ?? table.column(name)),
      refuse: (reason) => table.errorAt(row, reason),
    };
  };
}

export async function readForceTable(source: Source, options: TableOptions = {}): Promise<ForceTable> {
  const names = [...CSI_FORCES, ...MIDAS_FORCES];
  const table = await readTable(source, {
    ...options,
    isHeader: (keys) => hasAny(keys, CASE) && hasAny(keys, names) && hasAny(keys, STATION),
  });
  const found = names.flatMap((name) =>
    [table.find(name)].filter((column) => !!column).map((column) => [name, column] as const),
  );
  if (found.length === 0) {
    const expected = `${CSI_FORCES.join(', ')} (SAP2000, CSiBridge, ETABS) or ${MIDAS_FORCES.slice(0, 6).join(', ')} (MIDAS)`;
    throw table.errorAt(
      undefined,
      `this is not a table of member forces; export one with some of the columns ${expected}`,
    );
  }
  const forces = new Map(found.sort(([, a], [, b]) => a.index - b.index));
  return {
    forces: [...forces].map(([name, { unit }]) => ({ name, unit })),
    rows: table.rows.map(rowReader(table, forces)),
  };
}
