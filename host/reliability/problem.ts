import { InputError } from '../../src/base/errors.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import type { Formula } from '../../src/expression/formula.js';
import type { Vector } from '../../src/math/vector.js';

export interface Variable {
  readonly name: string;
  readonly distribution: Distribution;
}

/** Pearson's coefficient between two variables themselves. */
export type Correlation = readonly [first: string, second: string, coefficient: number];

/** A limit state that can only be asked for its values. */
export interface BlackBox {
  /** The margin at each point, whose coordinates follow the problem's variables. NaN is outside its domain. */
  evaluate(points: readonly Vector[], signal?: AbortSignal): Promise<number[]>;
  /** Of finite differences, in standard deviations. The tolerances of a search follow from it. */
  readonly step: number;
  /** Whether evaluations are to be spared, as a finite-element solver's are. */
  readonly costly: boolean;
}

export type LimitState = Formula | BlackBox;

/** Failure is a limit state of zero or below. */
export interface Problem {
  readonly variables: readonly Variable[];
  readonly correlation: readonly Correlation[];
  readonly limitState: LimitState;
}

export type ByName<T = number> = Readonly<Record<string, T>>;

export function byName<T>(variables: readonly Variable[], values: readonly T[]): ByName<T> {
  return Object.fromEntries(variables.map(({ name }, i) => [name, values[i]]));
}

/** The margin, from the variables by name. NaN is outside its domain. */
export type MarginFunction = (values: ByName) => number | Promise<number>;

export function functionLimitState(variables: readonly Variable[], margin: MarginFunction): BlackBox {
  const at = async (point: Vector) => {
    const value = await margin(byName(variables, point));
    if (typeof value === 'number') return value;
    throw new InputError(`the limit state returned ${String(value)}; return a number that fails at zero or below`);
  };
  return { evaluate: (points) => Promise.all(points.map(at)), step: 1e-6, costly: false };
}
