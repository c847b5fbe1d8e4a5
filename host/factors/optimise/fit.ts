// The best factors for one combination while the others stay as they are.
import { type Constraint, solve } from 'yalps';
import { dot, type Row, type Vector } from './problem.js';

/** A target on which the combination adds to the excess by whatever it gives beyond `floor`. */
export interface Exposure {
  readonly coefficients: Vector;
  readonly floor: number;
}

export interface Fit {
  readonly lower: Vector;
  /** Covers every duty. */
  readonly upper: Vector;
  readonly duties: readonly Row[];
  readonly exposures: readonly Exposure[];
  /** The excess that is not worth another round. */
  readonly tolerance: number;
}

const MAX_ROUNDS = 40;

/** Of two equally good combinations, the lighter is taken. */
const LIGHTNESS = 1e-4;

/** Moves x straight toward `upper` until it covers every duty. */
export function raised(x: Vector, upper: Vector, duties: readonly Row[]): Vector {
  let share = 0;
  for (const { coefficients, need } of duties) {
    const given = dot(coefficients, x);
    const room = dot(coefficients, upper) - given;
    if (need > given && room > 0) share = Math.max(share, (need - given) / room);
  }
  return x.map((factor, i) => factor + Math.min(1, share) * (upper[i] - factor));
}

/** The total excess at x, and its gradient. */
function excessAt(x: Vector, exposures: readonly Exposure[]): { excess: number; slope: Vector } {
  const slope = new Float64Array(x.length).fill(LIGHTNESS);
  let excess = dot(slope, x);
  for (const { coefficients, floor } of exposures) {
    const beyond = dot(coefficients, x) - floor;
    if (beyond <= 0) continue;
    excess += beyond;
    for (let i = 0; i < x.length; i++) slope[i] += coefficients[i];
  }
  return { excess, slope };
}

/** Minimises a bound under linear constraints on x - lower, which are added as they are found to matter. */
class Relaxation {
  private readonly constraints: [number, Constraint][] = [];
  private readonly entries: [number, number][][];
  private readonly boundEntries: [number, number][] = [[-1, 1]];

  constructor(
    private readonly lower: Vector,
    private readonly upper: Vector,
  ) {
    this.entries = Array.from(lower, (least, i) => [[this.constraints.push([i, { max: upper[i] - least }]) - 1, 1]]);
  }

  /** coefficients . x, plus the bound if `withBound`, is at least `need`. */
  require(coefficients: Vector, need: number, withBound = false): void {
    const key = this.constraints.length;
    this.constraints.push([key, { min: need - dot(coefficients, this.lower) }]);
    for (let i = 0; i < coefficients.length; i++) if (coefficients[i]) this.entries[i].push([key, coefficients[i]]);
    if (withBound) this.boundEntries.push([key, 1]);
  }

  solve(): { x: Vector; bound: number } | undefined {
    const { lower, upper, constraints } = this;
    const variables = [...this.entries, this.boundEntries].entries();
    const solution = solve({ direction: 'minimize', objective: -1, constraints, variables }, { maxPivots: 1000 });
    if (solution.status !== 'optimal') return undefined;
    const x = lower.slice();
    for (const [i, above] of solution.variables) if (i < x.length) x[i] = Math.min(upper[i], lower[i] + above);
    return { x, bound: solution.result };
  }
}

/**
 * Minimises the excess, which is convex and piecewise linear, by Kelley's cutting planes. Each linear programme holds
 * only the tangents and duties met so far, so it stays small however many targets there are. Every answer is raised to
 * cover the duties, and safety never rests on the solver.
 */
export function fit(start: Vector, { lower, upper, duties, exposures, tolerance }: Fit): Vector {
  const relaxation = new Relaxation(lower, upper);
  // The solver's variables cannot be negative, so the bound counts from the least excess there can be.
  const least = excessAt(lower, exposures).excess;
  const tangentAt = (x: Vector) => {
    const { excess, slope } = excessAt(x, exposures);
    relaxation.require(
      slope.map((rise) => -rise),
      excess - least - dot(slope, x),
      true,
    );
    return excess;
  };

  let best = raised(start, upper, duties);
  let bestExcess = tangentAt(best);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const relaxed = relaxation.solve();
    if (!relaxed || bestExcess - (least + relaxed.bound) <= tolerance) break;
    const { x } = relaxed;
    let worst: Row | undefined;
    let shortfall = 1e-7;
    for (const duty of duties) {
      const short = duty.need - dot(duty.coefficients, x);
      if (short > shortfall) [worst, shortfall] = [duty, short];
    }
    if (worst) relaxation.require(worst.coefficients, worst.need);
    const covering = raised(x, upper, duties);
    const excess = tangentAt(covering);
    if (excess < bestExcess) [best, bestExcess] = [covering, excess];
    if (worst) tangentAt(x);
  }
  return best;
}
