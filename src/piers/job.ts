import type { Job } from '../device/serve.js';
import { sum } from '../math/vector.js';
import { COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';
import { pierHistory } from './pier-history.js';

/** Trials under one motion: the ground acceleration at each step in m/s2, and `coefficientsOf` the trials. */
export interface Shaking {
  readonly ground: Float32Array;
  readonly coefficients: Float64Array;
}

export const trialsIn = ({ coefficients }: Shaking): number => coefficients.length / COEFFICIENTS;

export const job: Job<Hysteresis, readonly Shaking[], Float64Array> = (hysteresis) => (shakings) => {
  const outcomes = new Float64Array(OUTCOMES * sum(shakings.map(trialsIn)));
  let done = 0;
  for (const shaking of shakings) {
    const [count, own] = [trialsIn(shaking), outcomes.subarray(OUTCOMES * done)];
    for (let i = 0; i < count; i++) pierHistory(hysteresis, shaking.ground, shaking.coefficients, i, own);
    done += count;
  }
  return outcomes;
};
