// The second-order reliability method: the limit surface as a paraboloid at the design point.
import { EigenvalueDecomposition } from 'ml-matrix';
import { AnalysisError } from '../../src/base/errors.js';
import { normalCdf, normalPdf, normalQuantile } from '../../src/distributions/standard-normal.js';
import { axis, dot, moved, norm, scaled, sum, type Vector } from '../../src/math/vector.js';
import { significant } from '../report/format.js';
import type { Margin } from './margin.js';
import type { Descent } from './nearest-point.js';

export interface SecondOrder {
  /** Hohenbichler's estimate where there is one, else Breitung's. */
  readonly pf: number;
  /** The generalised index of that pf. */
  readonly beta: number;
  readonly breitungPf: number;
  /** This and the next are null where the surface bends too sharply for their formula. */
  readonly hohenbichlerPf: number | null;
  readonly tvedtPf: number | null;
  /** The principal ones, rising. A positive curvature bends away from the origin. */
  readonly curvatures: readonly number[];
  readonly warnings: readonly string[];
}

/** An orthonormal basis of the plane at right angles to a unit vector, by Householder's reflection. */
function tangentsTo(normal: Vector): Vector[] {
  const mirror = moved(normal, axis(normal.length, 0), normal[0] < 0 ? -1 : 1);
  return normal
    .slice(1)
    .map((_, i) => moved(axis(normal.length, i + 1), mirror, (-2 * mirror[i + 1]) / dot(mirror, mirror)));
}

async function curvaturesAt(margin: Margin, u: Vector, side: 1 | -1): Promise<number[]> {
  if (u.length === 1) return [];
  const gradientAt = async (point: Vector) => margin.gradient(point, await margin.value(point));
  const gradient = await gradientAt(u);
  const tangents = tangentsTo(scaled(gradient, 1 / norm(gradient)));
  const step = margin.formula ? 1e-4 : 10 * Math.sqrt(margin.tolerance);
  const rows = await Promise.all(
    tangents.map(async (tangent) => {
      const [ahead, behind] = await Promise.all([step, -step].map((by) => gradientAt(moved(u, tangent, by))));
      const change = scaled(moved(ahead, behind, -1), side / (2 * step * norm(gradient)));
      return tangents.map((other) => dot(change, other));
    }),
  );
  if (!rows.flat().every(Number.isFinite)) throw refusal('the limit state is undefined beside the design point');
  const symmetric = rows.map((row, i) => row.map((entry, j) => (entry + rows[j][i]) / 2));
  return new EigenvalueDecomposition(symmetric, { assumeSymmetric: true }).realEigenvalues;
}

const refusal = (cause: string) =>
  new AnalysisError(`SORM does not apply: ${cause}. Use importance sampling (importance).`);

/** The chance of lying beyond a paraboloid at distance beta, by each formula. NaN where one has no answer. */
function tailChances(beta: number, curvatures: Vector): number[] {
  const tail = normalCdf(-beta);
  const product = (at: number) => Math.exp(-sum(curvatures.map((curvature) => Math.log1p(at * curvature))) / 2);
  // The real part of the product at beta + i.
  const size = Math.exp(-sum(curvatures.map((k) => Math.log(Math.hypot(1 + beta * k, k)))) / 2);
  const complex = size * Math.cos(sum(curvatures.map((k) => Math.atan2(k, 1 + beta * k))) / 2);

  const breitung = tail * product(beta);
  const hohenbichler = tail * product(tail > 0 ? normalPdf(beta) / tail : beta);
  const corrections = product(beta) - product(beta + 1) + (beta + 1) * (product(beta) - complex);
  const tvedt = breitung + (beta * tail - normalPdf(beta)) * corrections;
  return [breitung, hohenbichler, tvedt].map((chance) => (chance >= 0 && chance < 1 ? chance : Number.NaN));
}

export async function secondOrder(margin: Margin, { u, normals }: Descent, side: 1 | -1): Promise<SecondOrder> {
  if (normals.length > 1) throw refusal('the design point is a corner of the limit surface, which has no curvature');
  const curvatures = await curvaturesAt(margin, u, side);
  const chances = tailChances(norm(u), curvatures);
  if (Number.isNaN(chances[0]) || 1 + norm(u) * curvatures[0] < 1e-3) {
    throw refusal(`the limit surface bends toward the origin too sharply (curvature ${significant(curvatures[0])})`);
  }
  const valid = chances.filter((chance) => !Number.isNaN(chance));
  const best = Number.isNaN(chances[1]) ? chances[0] : chances[1];
  const failure = (chance: number) => (side > 0 ? chance : 1 - chance);
  const [hohenbichlerPf, tvedtPf] = chances.slice(1).map((chance) => (Number.isNaN(chance) ? null : failure(chance)));
  const isDoubtful = valid.length < chances.length || Math.max(...valid) > 1.25 * Math.min(...valid);
  return {
    pf: failure(best),
    beta: side * (best > 0 ? -normalQuantile(best) : norm(u)),
    breitungPf: failure(chances[0]),
    hohenbichlerPf,
    tvedtPf,
    curvatures,
    warnings: isDoubtful
      ? ["The limit surface is strongly curved, and SORM's formulas disagree. Check with importance sampling."]
      : [],
  };
}
