// The point of a region nearest the origin, from one start. The first step is Rackwitz and Fiessler's. Later ones
// also use the curvature seen so far (damped BFGS), and all pass a line search on Zhang and Der Kiureghian's merit.
import { dot, identity, moved, norm, scaled, sum, type Vector, zeros } from '../../src/math/vector.js';
import type { Region } from './margin.js';

export const MAX_ITERATIONS = 100;
/** Of one step, in standard deviations. A nearly flat limit state would otherwise throw the search far away. */
const LONGEST_STEP = 8;

export interface Descent {
  readonly status: 'converged' | 'flat' | 'undefined' | 'stalled' | 'exhausted';
  readonly u: Vector;
  /** Every iterate, from the start to u. */
  readonly path: readonly Vector[];
  /** The unit normals, pointing into the region, of the surfaces that hold u back. Several make a corner. */
  readonly normals: readonly Vector[];
}

type Matrix = readonly Vector[];

const times = (matrix: Matrix, vector: Vector) => matrix.map((row) => dot(row, vector));
const combined = (start: Vector, rows: Matrix, weights: Vector) =>
  rows.reduce((total, row, j) => moved(total, row, weights[j]), start);

/** The step to the nearest point of the linearised region, by Hildreth's ascent on the multipliers. */
function linearisedStep(u: Vector, values: Vector, gradients: Matrix, inverseHessian?: Matrix) {
  const bend = (vector: Vector) => (inverseHessian ? times(inverseHessian, vector) : vector);
  const bent = gradients.map(bend);
  const coupling = gradients.map((row) => times(bent, row));
  const excess = values.map((value, j) => value - dot(bent[j], u));
  const multipliers = zeros(values.length);
  for (let sweep = 0, change = 1; sweep < 5000 && change > 1e-13; sweep++) {
    change = 0;
    for (const [j, row] of coupling.entries()) {
      if (!(row[j] > 0)) continue;
      const next = Math.max(0, multipliers[j] + (excess[j] - dot(row, multipliers)) / row[j]);
      change += Math.abs(next - multipliers[j]) * Math.sqrt(row[j]);
      multipliers[j] = next;
    }
  }
  return { step: scaled(combined(bend(u), bent, multipliers), -1), multipliers };
}

/** The BFGS update for a move s that changed the Lagrangian's gradient by y, damped so that it stays positive. */
function updated(inverse: Matrix, s: Vector, y: Vector): Matrix {
  const hy = times(inverse, y);
  const [sy, yhy] = [dot(s, y), dot(y, hy)];
  if (!(yhy > 0 && sy > 0)) return identity(s.length);
  const share = sy >= 0.2 * yhy ? 1 : (0.8 * yhy) / (yhy - sy);
  const r = moved(scaled(s, share), hy, 1 - share);
  const ry = dot(r, y);
  return inverse.map((row, i) =>
    row.map((entry, j) => entry + ((1 + yhy / ry) * r[i] * r[j] - hy[i] * r[j] - r[i] * hy[j]) / ry),
  );
}

/** `tolerance` is on the distance to the surface. Along it beta is stationary, so its square root serves there. */
export async function nearestPoint(region: Region, start: Vector, tolerance: number): Promise<Descent> {
  const path = [start];
  let u = start;
  let values = await region.values(u);
  let inverseHessian: Matrix = identity(u.length);
  let last: { move: Vector; gradients: Matrix; multipliers: Vector } | undefined;
  const ended = (status: Descent['status'], normals: Matrix = []) => ({ status, u, path, normals });

  while (path.length <= MAX_ITERATIONS) {
    if (!values.every(Number.isFinite)) return ended('undefined');
    const gradients = await region.gradients(u, values);
    const slopes = gradients.map(norm);
    if (!slopes.every(Number.isFinite)) return ended('undefined');
    if (values.some((value, j) => value > 0 && !(value < 1e12 * slopes[j]))) return ended('flat');

    const plain = linearisedStep(u, values, gradients);
    const holding = gradients.flatMap((_, j) => (Math.abs(values[j]) <= tolerance * slopes[j] && slopes[j] ? [j] : []));
    const isOnSurface = holding.length > 0 && values.every((value, j) => value <= tolerance * slopes[j]);
    const normals = holding.map((j) => scaled(gradients[j], -1 / slopes[j]));
    const misalignment = norm(plain.step) / Math.sqrt(tolerance);
    if (isOnSurface && misalignment < 1) return ended('converged', normals);

    if (last) {
      const change = gradients.map((row, j) => moved(row, last?.gradients[j] ?? row, -1));
      inverseHessian = updated(inverseHessian, last.move, combined(last.move, change, last.multipliers));
    }
    const { step, multipliers } = linearisedStep(u, values, gradients, inverseHessian);
    const penalties = slopes.map((slope, j) => 2 * Math.max(multipliers[j], slope && norm(u) / slope));
    const merit = (point: Vector, at: Vector) =>
      dot(point, point) / 2 + sum(at.map((value, j) => penalties[j] * Math.max(value, 0)));
    const current = merit(u, values);
    const promised = dot(u, step) - (current - dot(u, u) / 2);

    let next: { point: Vector; at: number[] } | undefined;
    const longest = Math.min(1, Math.max(LONGEST_STEP, norm(u)) / norm(step));
    for (let share = longest; !next && share * norm(step) > tolerance / 4 && share > longest * 1e-9; share /= 2) {
      const attempt = async (point: Vector) => {
        const at = await region.values(point);
        if (at.every(Number.isFinite) && merit(point, at) <= current + 1e-4 * share * promised) next = { point, at };
        return at;
      };
      const at = await attempt(moved(u, step, share));
      if (next || share < 1 || !at.every(Number.isFinite)) continue;
      // A good step along a curved surface leaves it a little. Step back on before giving the step up.
      const corrected = linearisedStep(u, moved(at, times(gradients, step), -1), gradients, inverseHessian).step;
      if (norm(moved(corrected, step, -1)) < norm(step)) await attempt(moved(u, corrected));
    }

    if (next) {
      last = { move: moved(next.point, u, -1), gradients, multipliers };
      ({ point: u, at: values } = next);
      path.push(u);
    } else if (last) {
      // The curvature may have misled: try once more without it.
      [inverseHessian, last] = [identity(u.length), undefined];
    } else return isOnSurface && misalignment < 10 ? ended('converged', normals) : ended('stalled');
  }
  return ended('exhausted');
}
