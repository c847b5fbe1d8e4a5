// A formula's values and exact derivatives, in f64.
import { type Vector, zeros } from '../math/vector.js';
import type { Formula } from './formula.js';
import { OPERATIONS } from './operations.js';

/** Points are taken this many at a time, so that every step's values stay in the processor's cache. */
const BLOCK = 128;

/** The value at each point, which is NaN outside the domain. */
export function evaluate({ steps }: Formula, points: readonly Vector[]): number[] {
  const block = Math.min(BLOCK, points.length);
  const table = new Float64Array(steps.length * block);
  const results: number[] = [];
  for (let first = 0; first < points.length; first += block) {
    const count = Math.min(block, points.length - first);
    fill(table, { steps }, points.slice(first, first + count));
    for (let i = 0; i < count; i++) results.push(table[(steps.length - 1) * count + i]);
  }
  return results;
}

/** Writes a row for each step, with a column for each point. */
function fill(table: Float64Array, { steps }: Formula, points: readonly Vector[]): void {
  const count = points.length;
  for (let row = 0; row < steps.length; row++) {
    const step = steps[row];
    const y = row * count;
    if (step.kind === 'number') table.fill(step.value, y, y + count);
    else if (step.kind === 'variable') for (let i = 0; i < count; i++) table[y + i] = points[i][step.index];
    else {
      const a = step.args[0] * count;
      const b = (step.args[1] ?? 0) * count;
      const c = (step.args[2] ?? 0) * count;
      const { value } = OPERATIONS[step.kind];
      // Most steps are these three, and a call would cost several times their arithmetic.
      if (step.kind === '+') for (let i = 0; i < count; i++) table[y + i] = table[a + i] + table[b + i];
      else if (step.kind === '-') for (let i = 0; i < count; i++) table[y + i] = table[a + i] - table[b + i];
      else if (step.kind === '*') for (let i = 0; i < count; i++) table[y + i] = table[a + i] * table[b + i];
      else for (let i = 0; i < count; i++) table[y + i] = value(table[a + i], table[b + i], table[c + i]);
    }
  }
}

/** By reverse accumulation. At a kink it is the gradient of one side. */
export function gradient(formula: Formula, x: Vector): number[] {
  const { steps } = formula;
  const values = new Float64Array(steps.length);
  fill(values, formula, [x]);
  const influence = zeros(steps.length).with(-1, 1);
  const result = zeros(x.length);
  for (let row = steps.length - 1; row >= 0; row--) {
    const step = steps[row];
    // A branch that is not taken may hold NaN, which must not leak.
    if (influence[row] === 0 || step.kind === 'number') continue;
    if (step.kind === 'variable') result[step.index] += influence[row];
    else {
      const slopes = OPERATIONS[step.kind].slopes(values[row], values[step.args[0]], values[step.args[1]]);
      for (const [i, arg] of step.args.entries()) influence[arg] += slopes[i] && influence[row] * slopes[i];
    }
  }
  return result;
}
