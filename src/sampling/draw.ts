// Samples, their weights and their tally, plainly and in f64. Twins: kernels/ and shaders/sampling/sample.wgsl.

import { evaluate } from '../expression/evaluate.js';
import { firstIndex } from '../math/bisect.js';
import { dot, type Vector } from '../math/vector.js';
import { keyFor, normalsOf, Purpose, wordsOf } from './normals.js';
import {
  type Density,
  emptyTally,
  type Model,
  mixtureConstants,
  NODES_PER_UNIT,
  type Range,
  type Tally,
} from './plan.js';

export function drawPoints(density: Density, { first, count }: Range): Vector[] {
  const { mixture, dimension } = density;
  const key = keyFor(density.seed, Purpose.samples);
  const constants = mixtureConstants(density);
  const points: Vector[] = [];
  for (let sample = first; sample < first + count; sample++) {
    const u = normalsOf(key, sample, dimension);
    if (mixture.length > 0) {
      const [word] = wordsOf(key, sample, 0);
      const { centre, spread } = mixture[firstIndex(mixture.length, (k) => word <= constants[k].lastWord)];
      for (let i = 0; i < dimension; i++) u[i] = centre[i] + spread * u[i];
    }
    points.push(u);
  }
  return points;
}

function lookedUp(table: Float64Array, z: number): number {
  const last = table.length - 1;
  const position = Math.max(0, Math.min(last, z * NODES_PER_UNIT + last / 2));
  const node = Math.min(Math.floor(position), last - 1);
  return table[node] + (table[node + 1] - table[node]) * (position - node);
}

/** The limit state at points of standard space. */
export function valuesAt({ factor, tables, formula }: Model, points: readonly Vector[]): number[] {
  const correlated = factor ? points.map((u) => factor.map((row) => dot(row, u))) : points;
  if (!tables.some(Boolean)) return evaluate(formula, correlated);
  return evaluate(
    formula,
    correlated.map((z) => tables.map((table, i) => (table ? lookedUp(table, z[i]) : z[i]))),
  );
}

export function tallyOf(density: Density, points: readonly Vector[], values: Vector): Tally {
  const { mixture, countsSurvival } = density;
  const constants = mixtureConstants(density);
  const weightOf = (u: Vector) => {
    let ratio = 0;
    for (const [k, { centre, spread }] of mixture.entries()) {
      let exponent = 0;
      for (let i = 0; i < u.length; i++) exponent += u[i] ** 2 - ((u[i] - centre[i]) / spread) ** 2;
      ratio += Math.exp(constants[k].logHeight + exponent / 2);
    }
    return mixture.length > 0 ? 1 / ratio : 1;
  };

  const tally = { ...emptyTally(), samples: points.length };
  for (let i = 0; i < points.length; i++) {
    const isHit = values[i] > 0 === countsSurvival;
    const isOutside = Number.isNaN(values[i]);
    const weight = isHit || isOutside ? weightOf(points[i]) : 0;
    if (isHit) {
      tally.hits++;
      tally.weights += weight;
      tally.squares += weight * weight;
    }
    if (isOutside) {
      tally.outside++;
      tally.outsideWeights += weight;
    } else {
      tally.values += values[i];
      tally.valueSquares += values[i] * values[i];
    }
  }
  return tally;
}
