// A calibration as rows of text, for the terminal, the report and the browser alike.

import { chanceText } from '../reliability/tables.js';
import { csv } from '../report/csv.js';
import { significant, type Table } from '../report/format.js';
import type { Calibration, FittedCode } from './calibrate.js';
import type { Piece } from './curve.js';

const fixed = (value: number | null | undefined, digits = 3) => (value == null ? '-' : value.toFixed(digits));

export function casesTable({ cases, weightedBeta }: Calibration): Table {
  const hasExisting = weightedBeta !== undefined;
  return {
    header: ['Case', 'Weight', ...(hasExisting ? ['Existing size', 'beta', 'pf'] : []), 'Required size'],
    rows: cases.map(({ name, weight, existingResistance = 0, beta, pf = 0, requiredResistance }) => [
      ...[name, fixed(weight)],
      ...(hasExisting ? [significant(existingResistance), fixed(beta), chanceText(pf)] : []),
      significant(requiredResistance),
    ]),
    textColumns: 1,
  };
}

export function combinationsTable({ cases }: Calibration): Table | undefined {
  const names = [...new Set(cases.flatMap(({ combinations }) => combinations.map(({ name }) => name)))];
  const rows = cases.map(({ name, combinations }) => {
    const sizes = new Map(combinations.map((each) => [each.name, significant(each.requiredResistance)]));
    return [name, ...names.map((combination) => sizes.get(combination) ?? '-')];
  });
  return names.length > 1 ? { header: ['Case', ...names], rows, textColumns: 1 } : undefined;
}

const labelled = (symbol: string, factors: object) => Object.keys(factors).map((name) => `${symbol} ${name}`);

export function factorsTable({ cases, fit }: Calibration): Table {
  const [{ gamma, psi }] = cases;
  return {
    header: ['Case', 'phi', ...labelled('gamma', gamma), ...labelled('psi', psi), ...(fit ? [`code ${fit.load}`] : [])],
    rows: cases.map((own) => {
      const factors = [own.phi, ...Object.values(own.gamma), ...Object.values(own.psi)];
      return [own.name, ...[...factors, ...(fit ? [own.codeFactor] : [])].map((factor) => fixed(factor))];
    }),
    textColumns: 1,
  };
}

function curveText({ curve }: FittedCode, over = ''): string {
  const line = ({ intercept, slope }: Piece) =>
    fixed(intercept) + (slope === 0 ? '' : ` ${slope < 0 ? '-' : '+'} ${significant(Math.abs(slope), 3)} ${over}`);
  const [first, second] = curve?.pieces.map(line) ?? [];
  return curve?.knee === undefined ? first : `${first} up to ${significant(curve.knee, 3)}, then ${second}`;
}

export function codesTable({ codes, fit }: Calibration): Table {
  const [{ gamma, psi }] = codes;
  const fitted = fit ? [`gamma ${fit.load}`] : [];
  return {
    header: ['Code', ...fitted, 'phi', ...labelled('gamma', gamma), ...labelled('psi', psi), 'Mean beta', 'Deviation'],
    rows: codes.map((code) => [
      code.name,
      ...(fit ? [curveText(code, fit.over)] : []),
      ...[code.phi, ...Object.values(code.gamma), ...Object.values(code.psi)].map((factor) => fixed(factor)),
      ...[fixed(code.weightedBeta), fixed(code.deviation)],
    ]),
    textColumns: 1 + fitted.length,
  };
}

type Column = Pick<FittedCode, 'name' | 'weightedBeta'> & { readonly cases: readonly { readonly beta: number }[] };

/** A column of betas for each code or scenario. */
export function betasTable({ cases }: Calibration, columns: readonly Column[]): Table {
  const rows = cases.map(({ name }, i) => [name, ...columns.map((column) => fixed(column.cases[i].beta))]);
  const means = ['Weighted mean', ...columns.map(({ weightedBeta }) => fixed(weightedBeta))];
  return { header: ['Case', ...columns.map(({ name }) => name)], rows: [...rows, means], textColumns: 1 };
}

export function casesCsv({ cases, codes }: Calibration): string {
  const [{ parameters, gamma, psi }] = cases;
  const header = [
    ...['case', 'weight', ...Object.keys(parameters), 'existing size', 'beta', 'pf', 'required size', 'phi'],
    ...[...labelled('gamma', gamma), ...labelled('psi', psi), 'code factor'],
    ...codes.flatMap(({ name }) => [`size, ${name}`, `beta, ${name}`]),
  ];
  const rows = cases.map((own, i) => [
    ...[own.name, own.weight, ...Object.values(own.parameters)],
    ...[own.existingResistance, own.beta, own.pf, own.requiredResistance, own.phi].map((value) => value ?? null),
    ...[...Object.values(own.gamma), ...Object.values(own.psi), own.codeFactor ?? null],
    ...codes.flatMap((code) => [code.cases[i].resistance, code.cases[i].beta]),
  ]);
  return csv([header, ...rows]);
}
