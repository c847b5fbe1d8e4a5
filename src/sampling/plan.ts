// What to sample, as plain data that a thread or a shader can be given.
import type { Formula } from '../expression/formula.js';
import type { Vector } from '../math/vector.js';

/** One normal density of a mixture in standard space. */
export interface Component {
  readonly centre: Vector;
  /** Its standard deviation along every axis. */
  readonly spread: number;
  /** The shares of a mixture add up to 1. */
  readonly share: number;
}

export interface Density {
  readonly seed: number;
  readonly dimension: number;
  /** Empty for the standard normal itself, under which every weight is 1. */
  readonly mixture: readonly Component[];
  /** Weights are tallied in units of exp(logUnit), which keeps them within the range of f32. */
  readonly logUnit: number;
  /** Whether a hit is a sample that survives, for where that is the rare event. */
  readonly countsSurvival: boolean;
}

export { NODES_PER_UNIT } from './kernels/contract.js';

/** A limit state in terms of standard normal u. */
export interface Model {
  /** The Cholesky factor that turns u into correlated z, unless they are the same. */
  readonly factor?: readonly Vector[];
  /** For each coordinate that has one, its variable at evenly spaced z. Tables are of one odd length, centred on 0. */
  readonly tables: readonly (Float64Array | undefined)[];
  /** Its variables are the coordinates of z, each looked up in its table if it has one. */
  readonly formula: Formula;
}

export interface SamplingPlan extends Density, Model {}

/** A sample outside the limit state's domain counts as a failure. */
export interface Tally {
  samples: number;
  hits: number;
  /** The sum of the hits' weights, and of their squares. */
  weights: number;
  squares: number;
  outside: number;
  outsideWeights: number;
  /** The plain sum of the limit state inside its domain, and of its square. */
  values: number;
  valueSquares: number;
}

export const emptyTally = (): Tally => ({
  samples: 0,
  hits: 0,
  weights: 0,
  squares: 0,
  outside: 0,
  outsideWeights: 0,
  values: 0,
  valueSquares: 0,
});

export function addTally(total: Tally, part: Tally): void {
  for (const key of Object.keys(total) as (keyof Tally)[]) total[key] += part[key];
}

/** Consecutive samples of the stream. */
export interface Range {
  readonly first: number;
  readonly count: number;
}

/** For each component, the highest word that chooses it or an earlier one, and the log of its scaled peak density. */
export function mixtureConstants({ mixture, dimension, logUnit }: Density): { lastWord: number; logHeight: number }[] {
  let cumulative = 0;
  return mixture.map(({ share, spread }, k) => {
    cumulative += share;
    const lastWord = k === mixture.length - 1 ? 2 ** 32 - 1 : Math.min(2 ** 32 - 1, Math.floor(cumulative * 2 ** 32));
    return { lastWord, logHeight: Math.log(share) - dimension * Math.log(spread) + logUnit };
  });
}
