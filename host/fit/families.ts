// The families that can be fitted, and their parameters as a model file writes them.
import type { Distribution } from '../../src/distributions/distribution.js';
import * as families from '../../src/distributions/families.js';

const SHAPE_AND_SCALE = ['shape', 'scale'] as const;
const WITH_SHAPE = ['location', 'scale', 'shape'] as const;

/** `fitted` counts the free parameters. A `positive` family needs data above zero, and is a scale family. */
export const FAMILIES = {
  gumbel: { names: ['location', 'scale'], fitted: 2, positive: false },
  gev: { names: WITH_SHAPE, fitted: 3, positive: false },
  normal: { names: ['mean', 'sd'], fitted: 2, positive: false },
  lognormal: { names: ['mu', 'sigma'], fitted: 2, positive: true },
  gamma: { names: SHAPE_AND_SCALE, fitted: 2, positive: true },
  weibull: { names: SHAPE_AND_SCALE, fitted: 2, positive: true },
  frechet: { names: SHAPE_AND_SCALE, fitted: 2, positive: true },
  exponential: { names: ['mean'], fitted: 1, positive: true },
  gpd: { names: WITH_SHAPE, fitted: 2, positive: false },
} as const;

export type Family = keyof typeof FAMILIES;
export type Parameters = Readonly<Record<string, number>>;

/**
 * Gives a family's parameters in the order of its names, or undefined where the data have no estimate.
 * The data are in rising order. `threshold` is the location of a generalised Pareto, which is never estimated.
 */
export type Estimator = (sorted: readonly number[], threshold: number) => number[] | undefined;

export function distributionOf(family: Family, [first, second, third]: readonly number[]): Distribution {
  return families[family](first, second, third);
}

export function parametersOf(family: Family, values: readonly number[]): Parameters {
  return Object.fromEntries(FAMILIES[family].names.map((name, i) => [name, values[i]]));
}

/** The parameters of the variable divided by `unit`. */
export function dividedBy(parameters: Parameters, unit: number): Parameters {
  const divide = (name: string, value: number) => {
    if (name === 'mu') return value - Math.log(unit);
    return name === 'shape' || name === 'sigma' ? value : value / unit;
  };
  return Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, divide(name, value)]));
}

export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
