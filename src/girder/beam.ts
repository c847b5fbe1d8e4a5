// Influence lines of a continuous Euler-Bernoulli beam by the stiffness method. One element a span is exact.
// Loads and deflections are positive downward, M when sagging, and V = dM/dx.
import type { Girder } from './schema.js';

/** A section force, `x` metres into a span. */
export interface Cut {
  readonly force: 'M' | 'V';
  readonly span: number;
  readonly x: number;
  /** A reaction is the shear to its right less the shear to its left. */
  readonly sign: 1 | -1;
}

export interface Influence {
  /** The effect of a unit load `a` metres into a span. */
  ordinate(span: number, a: number): number;
  /** The effect of a unit free curvature (1/m, top fibre lengthening) all along a span. */
  ofCurvature(span: number): number;
}

const dot = (a: readonly number[], b: readonly number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Hermite's cubics, for deflection and slope at the left end and then the right. */
function shapes(length: number, a: number): number[] {
  const t = a / length;
  const s = 1 - t;
  return [s * s * (1 + 2 * t), a * s * s, t * t * (1 + 2 * s), -a * t * s];
}

/** M = -EI w'' or V = -EI w''' for a unit value of each end displacement. */
function forcePerDisplacement(force: Cut['force'], length: number, stiffness: number, x: number): number[] {
  const t = x / length;
  const derivatives =
    force === 'M'
      ? [(12 * t - 6) / length, 6 * t - 4, (6 - 12 * t) / length, 6 * t - 2]
      : [12 / length ** 2, 6 / length, -12 / length ** 2, 6 / length];
  return derivatives.map((value) => (-stiffness * value) / length);
}

function stiffnessMatrix({ spans, stiffness, supports }: Girder): number[][] {
  const matrix = Array.from({ length: 2 * supports.length }, () => new Array<number>(2 * supports.length).fill(0));
  spans.forEach((length, span) => {
    const at = (force: Cut['force'], x: number) => forcePerDisplacement(force, length, stiffness[span], x);
    const negated = (row: number[]) => row.map((value) => -value);
    const endForces = [negated(at('V', 0)), at('M', 0), at('V', length), negated(at('M', length))];
    for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) matrix[2 * span + i][2 * span + j] += endForces[i][j];
  });
  supports.forEach((support, node) => {
    if (typeof support === 'object') matrix[2 * node][2 * node] += support.spring;
  });
  return matrix;
}

/** Gaussian elimination within the band of three. A stiffness matrix is positive definite, so it needs no pivoting. */
function solveBanded(matrix: readonly number[][], forces: readonly number[]): number[] {
  const rows = matrix.map((row) => [...row]);
  const x = [...forces];
  const bandEnd = (i: number) => Math.min(x.length, i + 4);
  for (let i = 0; i < x.length; i++) {
    for (let j = i + 1; j < bandEnd(i); j++) {
      const ratio = rows[j][i] / rows[i][i];
      for (let k = i; k < bandEnd(i); k++) rows[j][k] -= ratio * rows[i][k];
      x[j] -= ratio * x[i];
    }
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < bandEnd(i); k++) x[i] -= rows[i][k] * x[k];
    x[i] /= rows[i][i];
  }
  return x;
}

/** Gives the influence line of any sum of section forces. */
export function influenceLines(girder: Girder): (cuts: readonly Cut[]) => Influence {
  const { spans, stiffness, supports } = girder;
  const isHeld = supports.flatMap((support) => [support === 'pinned' || support === 'fixed', support === 'fixed']);
  const free = isHeld.flatMap((held, freedom) => (held ? [] : [freedom]));
  const whole = stiffnessMatrix(girder);
  const matrix = free.map((i) => free.map((j) => whole[i][j]));

  return (cuts) => {
    // By reciprocity, the line is the deflection under nodal forces equal to the effect's own coefficients.
    const forces = isHeld.map(() => 0);
    for (const { force, span, x, sign } of cuts) {
      const coefficients = forcePerDisplacement(force, spans[span], stiffness[span], x);
      for (let i = 0; i < 4; i++) forces[2 * span + i] += sign * coefficients[i];
    }
    const solution = solveBanded(
      matrix,
      free.map((freedom) => forces[freedom]),
    );
    const displacements = isHeld.map((held, freedom) => (held ? 0 : solution[free.indexOf(freedom)]));
    const ends = spans.map((_, span) => displacements.slice(2 * span, 2 * span + 4));
    const cutsIn = spans.map((_, span) => cuts.filter((cut) => cut.span === span));

    // A load in the span of the cut adds what it would cause with both ends of that span clamped.
    return {
      ordinate(span, a) {
        const weights = shapes(spans[span], a);
        const [leftShear, leftHogging] = weights;
        const clamped = ({ force, x }: Cut) =>
          force === 'M' ? leftShear * x - leftHogging - Math.max(x - a, 0) : leftShear - (a < x ? 1 : 0);
        return cutsIn[span].reduce((sum, cut) => sum + cut.sign * clamped(cut), dot(weights, ends[span]));
      },
      ofCurvature: (span) =>
        stiffness[span] *
        cutsIn[span].reduce((sum, cut) => sum + (cut.force === 'M' ? cut.sign : 0), ends[span][3] - ends[span][1]),
    };
  };
}
