import { InputError } from '../../src/base/errors.js';
import { cutSets } from '../../src/expression/cut-sets.js';
import { evaluate, gradient } from '../../src/expression/evaluate.js';
import { type Formula, usesVariable } from '../../src/expression/formula.js';
import { axis, moved, scaled, type Vector } from '../../src/math/vector.js';
import type { LimitState, Problem } from './problem.js';
import { StandardSpace } from './standard-space.js';

/** Where every one of some functions of u is zero or below. */
export interface Region {
  values(u: Vector): Promise<number[]>;
  gradients(u: Vector, values: Vector): Promise<number[][]>;
}

/** A problem's limit state as a function of standard normal u. It counts its evaluations. */
export class Margin {
  readonly space: StandardSpace;
  readonly formula?: Formula;
  readonly costly: boolean;
  /** How closely a point can be placed on the limit surface, in standard deviations. */
  readonly tolerance: number;
  /** A value, or an exact gradient, counts as one. */
  evaluations = 0;

  constructor(
    readonly problem: Problem,
    readonly signal?: AbortSignal,
    space?: StandardSpace,
  ) {
    const { variables, correlation, limitState } = problem;
    const formula = 'steps' in limitState ? limitState : undefined;
    this.formula = formula;
    this.costly = 'costly' in limitState && limitState.costly;
    this.tolerance = 'step' in limitState ? Math.max(1e-7, limitState.step / 50) : 1e-9;
    this.space =
      space ?? new StandardSpace(variables, correlation, formula && ((index) => usesVariable(formula, index)));
    if (this.space.dimension === 0) throw new InputError('the limit state depends on no random variable');
  }

  /** The same variables and coordinates under another limit state, such as a surface fitted to this one. */
  withLimitState(limitState: Formula): Margin {
    return new Margin({ ...this.problem, limitState }, this.signal, this.space);
  }

  values(points: readonly Vector[], of?: LimitState): Promise<number[]> {
    this.evaluations += points.length;
    return this.uncounted(points, of);
  }

  /** For callers that count for themselves. */
  async uncounted(points: readonly Vector[], of = this.problem.limitState): Promise<number[]> {
    this.signal?.throwIfAborted();
    const physical = points.map((u) => this.space.physical(u));
    return 'steps' in of ? evaluate(of, physical) : of.evaluate(physical, this.signal);
  }

  async value(u: Vector): Promise<number> {
    return (await this.values([u]))[0];
  }

  /** Exact for a formula, and otherwise by differences from the known value. */
  async gradient(u: Vector, value: number, of = this.problem.limitState): Promise<number[]> {
    if ('steps' in of) {
      this.evaluations++;
      return this.space.pullBack(u, gradient(of, this.space.physical(u)));
    }
    const stepped = (by: number) => this.values(u.map((_, i) => moved(u, axis(u.length, i), by)));
    // A one-sided difference errs in proportion to its step, which only a tiny step can afford.
    if (of.step < 1e-4) return (await stepped(of.step)).map((next) => (next - value) / of.step);
    const [ahead, behind] = await Promise.all([stepped(of.step), stepped(-of.step)]);
    return ahead.map((next, i) => (next - behind[i]) / (2 * of.step));
  }

  /** Failure (side 1) or survival (side -1). */
  whole(side: 1 | -1): Region {
    return this.regionOf([this.problem.limitState], side);
  }

  /** The same, as a union of regions whose members are smooth, as far as the limit state shows its kinks. */
  regions(side: 1 | -1): Region[] {
    return this.formula ? cutSets(this.formula, side).map((set) => this.regionOf(set, 1)) : [this.whole(side)];
  }

  private regionOf(members: readonly LimitState[], sign: 1 | -1): Region {
    return {
      values: (u) => Promise.all(members.map(async (member) => sign * (await this.values([u], member))[0])),
      gradients: (u, values) =>
        Promise.all(members.map(async (member, i) => scaled(await this.gradient(u, sign * values[i], member), sign))),
    };
  }
}
