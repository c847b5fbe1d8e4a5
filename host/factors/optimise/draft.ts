// A table while it is being improved. Every method leaves every target covered.
import { onStep, stepsToReach } from '../../combinations/combination.js';
import { type Exposure, fit, raised } from './fit.js';
import { ceilingOf, covers, dot, mayHold, type Problem, ROUNDING, type Row, type Vector } from './problem.js';

export interface Candidate {
  readonly x: Vector;
  /** The variable loads that it may hold, as bits. */
  readonly loads: bigint;
  /** What it gives at each row. */
  readonly given: Vector;
}

/** A fit stops this near to its best total excess, which is far below what rounding then adds. */
export const toleranceOf = ({ rows }: Problem): number => 2e-5 * rows.length;

export function candidateOf({ rows }: Problem, x: Vector, loads: bigint): Candidate {
  const given = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) given[row] = dot(rows[row].coefficients, x);
  return { x, loads, given };
}

export class Draft {
  constructor(
    readonly problem: Problem,
    readonly candidates: Candidate[],
  ) {}

  copy(): Draft {
    return new Draft(this.problem, [...this.candidates]);
  }

  /** The envelope at each row, leaving out one candidate if asked. */
  envelope(without = -1): Vector {
    const envelope = new Float64Array(this.problem.rows.length).fill(Number.NEGATIVE_INFINITY);
    this.candidates.forEach(({ given }, index) => {
      if (index === without) return;
      for (let row = 0; row < given.length; row++) if (given[row] > envelope[row]) envelope[row] = given[row];
    });
    return envelope;
  }

  meanExcess(): number {
    const { rows } = this.problem;
    return this.envelope().reduce((sum, given, row) => sum + given - rows[row].need, 0) / rows.length;
  }

  /** For each candidate, the rows that no other covers. */
  duties(): Row[][] {
    const duties = this.candidates.map((): Row[] => []);
    this.problem.rows.forEach((row, r) => {
      const covering = ({ given }: Candidate) => given[r] >= row.need - ROUNDING;
      const first = this.candidates.findIndex(covering);
      if (first >= 0 && first === this.candidates.findLastIndex(covering)) duties[first].push(row);
    });
    return duties;
  }

  /** Raises a candidate until it covers these rows too, which its ceiling with `loads` must allow. */
  extend(index: number, loads: bigint, rows: readonly Row[]): void {
    const x = raised(this.candidates[index].x, ceilingOf(this.problem, loads), rows);
    this.candidates[index] = candidateOf(this.problem, x, loads);
  }

  /** Gives a candidate its best factors for these loads. False if they cannot cover what the others leave to it. */
  refit(index: number, loads = this.candidates[index].loads): boolean {
    const { lower } = this.problem;
    const upper = ceilingOf(this.problem, loads);
    const { duties, exposures } = this.chargeOf(index, upper);
    if (!duties.every((row) => covers(upper, row))) return false;
    const start = this.candidates[index].x.map((factor, i) => Math.min(factor, upper[i]));
    const x = fit(start, { lower, upper, duties, exposures, tolerance: toleranceOf(this.problem) });
    this.candidates[index] = candidateOf(this.problem, x, loads);
    return true;
  }

  /** Rounds a candidate's factors up to the step, then takes back each step that the targets can spare. */
  round(index: number, step: number): void {
    const { loads } = this.candidates[index];
    const { duties, exposures } = this.chargeOf(index);
    const least = this.problem.lower.map((factor) => stepsToReach(factor, step));
    const steps = this.candidates[index].x.map((factor) => stepsToReach(factor, step));
    const factors = () => steps.map((count) => onStep(count, step));
    let x = factors();

    // A factor within rounding error of a step was left on it, which can leave a target a hair short.
    for (const row of duties) {
      const hold = row.coefficients.map((coefficient, i) => (mayHold(this.problem, loads, i) ? coefficient : 0));
      const strongest = Math.max(...hold);
      for (; strongest > 0 && !covers(x, row); x = factors()) steps[hold.indexOf(strongest)]++;
    }
    for (;;) {
      const governed = exposures.filter(({ coefficients, floor }) => dot(coefficients, x) > floor);
      const savings = Array.from(steps, (count, column) => {
        const spare = duties.reduce((most, { coefficients, need }) => {
          if (coefficients[column] === 0) return most;
          return Math.min(
            most,
            Math.floor((dot(coefficients, x) - need + ROUNDING / 2) / (coefficients[column] * step)),
          );
        }, count - least[column]);
        return { column, spare, saving: governed.reduce((sum, { coefficients }) => sum + coefficients[column], 0) };
      });
      const [best] = savings.filter(({ spare }) => spare > 0).sort((a, b) => b.saving - a.saving);
      if (!best) break;
      steps[best.column] -= best.spare;
      x = factors();
    }
    this.candidates[index] = candidateOf(this.problem, x, loads);
  }

  /** The rows that a candidate must cover, and those on which it could add to the excess while below `upper`. */
  private chargeOf(index: number, upper?: Vector): { duties: Row[]; exposures: Exposure[] } {
    const others = this.envelope(index);
    const duties: Row[] = [];
    const exposures: Exposure[] = [];
    this.problem.rows.forEach((row, r) => {
      const { coefficients, need } = row;
      const floor = Math.max(need, others[r]);
      if (others[r] < need - ROUNDING) duties.push(row);
      if (!upper || dot(coefficients, upper) > floor) exposures.push({ coefficients, floor });
    });
    return { duties, exposures };
  }
}
