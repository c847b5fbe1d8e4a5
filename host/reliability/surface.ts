// A response surface: where to run the limit state, and the least-squares fit to those runs.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { AnalysisError } from '../../src/base/errors.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { type Formula, FormulaBuilder, usesVariable } from '../../src/expression/formula.js';
import { axis, identity, moved, norm, scaled, sum, type Vector, zeros } from '../../src/math/vector.js';
import type { StandardSpace } from './standard-space.js';

export const POLYNOMIALS = ['linear', 'squares', 'quadratic'] as const;
export type Polynomial = (typeof POLYNOMIALS)[number];

/** Up to this many variables, a design has every corner. Beyond, their number would swamp the rest. */
export const FULL_FACTORIAL = 4;

const pairsOf = (count: number) => zeros(count).flatMap((_, i) => zeros(i).map((_, j) => [j, i]));

/** The terms of a polynomial, other than its constant, in the variables less their values at `centre`. */
export function polynomialTerms(kind: Polynomial, { random }: StandardSpace, centre: Vector): Formula[] {
  const builder = new FormulaBuilder();
  const linear = random.map((index) => builder.apply('-', builder.variable(index), builder.number(centre[index])));
  const squares = kind === 'linear' ? [] : linear.map((term) => builder.apply('*', term, term));
  const products =
    kind === 'quadratic' ? pairsOf(linear.length).map(([i, j]) => builder.apply('*', linear[i], linear[j])) : [];
  return [...linear, ...squares, ...products].map((term) => builder.formula(term));
}

/**
 * A central composite design about the origin, less its centre: corners at 1 and axial points as far out as the
 * corners, which for two variables makes nine points in all. A large one has corners only for pairs that share a term.
 */
export function compositeDesign({ dimension, random, factor }: StandardSpace, terms: readonly Formula[]): Vector[] {
  const mirrored = (points: readonly Vector[]) => points.flatMap((point) => [point, scaled(point, -1)]);
  const axial = (radius: number) => mirrored(identity(dimension).map((ray) => scaled(ray, radius)));
  if (dimension === 1) return [...axial(1), ...axial(2)];
  if (dimension <= FULL_FACTORIAL) {
    const corners = zeros(2 ** dimension).map((_, bits) => zeros(dimension).map((_, i) => ((bits >> i) & 1 ? 1 : -1)));
    return [...corners, ...axial(Math.sqrt(dimension))];
  }
  const isShared = ([i, j]: number[]) =>
    factor?.[j][i] || terms.some((term) => usesVariable(term, random[i]) && usesVariable(term, random[j]));
  const corners = pairsOf(dimension)
    .filter(isShared)
    .map(([i, j]) => moved(axis(dimension, i), axis(dimension, j)));
  return [...mirrored(corners), ...axial(Math.SQRT2)];
}

/** A constant plus the combination of the terms that is nearest to the values, in least squares. */
export function fitSurface(terms: readonly Formula[], points: readonly Vector[], values: Vector): Formula {
  const standardised = (column: Vector) => {
    const mean = sum(column) / column.length;
    const centred = column.map((value) => value - mean);
    return { mean, size: norm(centred), unit: scaled(centred, 1 / norm(centred)) };
  };
  const columns = terms.map((term) => standardised(evaluate(term, points)));
  const unusable = columns.findIndex(({ size }) => !(size > 0 && size < Infinity));
  if (unusable >= 0) {
    throw new AnalysisError(
      `Term ${unusable + 1} of the response surface is constant over the design, or undefined at one of its points. ` +
        'Remove the term, or change the spread.',
    );
  }
  const design = new Matrix(columns.map(({ unit }) => unit)).transpose();
  const decomposition = new SingularValueDecomposition(design, { autoTranspose: true });
  if (terms.length >= points.length || !(decomposition.condition < 1e10)) {
    throw new AnalysisError(
      `The ${points.length} points of the design cannot tell the terms apart. Remove some terms.`,
    );
  }
  const mean = sum(values) / values.length;
  const solution = decomposition.solve(Matrix.columnVector(values.map((value) => value - mean))).to1DArray();

  const builder = new FormulaBuilder();
  const parts = terms.map((term, k) => {
    const centred = builder.apply('-', builder.include(term), builder.number(columns[k].mean));
    return builder.apply('*', builder.number(solution[k] / columns[k].size), centred);
  });
  return builder.formula(parts.reduce((total, part) => builder.apply('+', total, part), builder.number(mean)));
}
