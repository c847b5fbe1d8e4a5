// A load factor as a function of a parameter such as span, by least squares.
import { Matrix, solve } from 'ml-matrix';
import { dot, sum } from '../../src/math/vector.js';

export const SHAPES = ['constant', 'line', 'capped', 'two-lines'] as const;
export type Shape = (typeof SHAPES)[number];

export interface Piece {
  readonly intercept: number;
  readonly slope: number;
}

/** One straight piece, or two that meet at the knee. A capped line is level beyond its knee. */
export interface FactorCurve {
  readonly shape: Shape;
  readonly knee?: number;
  readonly pieces: readonly Piece[];
}

export interface Observation {
  readonly x: number;
  readonly factor: number;
  readonly weight: number;
}

const TERMS: Readonly<Record<Shape, (x: number, knee: number) => number[]>> = {
  constant: () => [1],
  line: (x) => [1, x],
  capped: (x, knee) => [1, Math.min(x, knee)],
  'two-lines': (x, knee) => [1, Math.min(x, knee), Math.max(x - knee, 0)],
};

const hasKnee = (shape: Shape) => shape === 'capped' || shape === 'two-lines';

export const unknownsOf = ({ shape, knee }: Omit<FactorCurve, 'pieces'>): number =>
  TERMS[shape](0, 0).length + Number(hasKnee(shape) && knee === undefined);

export function factorAt({ knee = Infinity, pieces }: FactorCurve, x: number): number {
  const { intercept, slope } = pieces[Number(x > knee)];
  return intercept + slope * x;
}

function leastSquares(data: readonly Observation[], shape: Shape, knee: number) {
  const rows = data.map(({ x, weight }) => TERMS[shape](x, knee).map((term) => term * Math.sqrt(weight)));
  const wanted = data.map(({ factor, weight }) => factor * Math.sqrt(weight));
  const coefficients = solve(new Matrix(rows), Matrix.columnVector(wanted), true).to1DArray();
  const [intercept, slope = 0, beyond = 0] = coefficients;
  const first = { intercept, slope };
  const second = { intercept: intercept + (slope - beyond) * knee, slope: beyond };
  return {
    curve: hasKnee(shape) ? { shape, knee, pieces: [first, second] } : { shape, pieces: [first] },
    residual: sum(rows.map((row, i) => (dot(row, coefficients) - wanted[i]) ** 2)),
  };
}

/** The best knee is at a data point, or where separate fits to the data on its two sides cross (Hudson, 1966). */
function possibleKnees(data: readonly Observation[], shape: Shape): number[] {
  const xs = [...new Set(data.map(({ x }) => x))].sort((a, b) => a - b);
  const inner = xs.slice(1, shape === 'capped' ? undefined : -1);
  const crossings = inner.slice(0, -1).flatMap((from, i) => {
    const fitted = (side: (x: number) => boolean, as: Shape) =>
      leastSquares(
        data.filter(({ x }) => side(x)),
        as,
        0,
      ).curve.pieces[0];
    const [left, right] = [
      fitted((x) => x <= from, 'line'),
      fitted((x) => x > from, shape === 'capped' ? 'constant' : 'line'),
    ];
    const crossing = (right.intercept - left.intercept) / (left.slope - right.slope);
    return crossing > from && crossing < inner[i + 1] ? [crossing] : [];
  });
  return [...inner, ...crossings];
}

export function fitCurve(
  observations: readonly Observation[],
  { shape, knee }: Omit<FactorCurve, 'pieces'>,
): FactorCurve {
  const data = observations.filter(({ weight }) => weight > 0);
  const knees = hasKnee(shape) && knee === undefined ? possibleKnees(data, shape) : [knee ?? 0];
  return knees.map((at) => leastSquares(data, shape, at)).reduce((a, b) => (b.residual < a.residual ? b : a)).curve;
}
