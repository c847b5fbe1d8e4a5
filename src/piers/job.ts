import type { Job } from '../device/serve.js';
import { COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';
import { pierHistory } from './pier-history.js';

export interface Request {
  readonly ground: Float32Array;
  readonly coefficients: Float64Array;
}

export const job: Job<Hysteresis, Request, Float64Array> =
  (hysteresis) =>
  ({ ground, coefficients }) => {
    const count = coefficients.length / COEFFICIENTS;
    const outcomes = new Float64Array(OUTCOMES * count);
    for (let index = 0; index < count; index++) pierHistory(hysteresis, ground, coefficients, index, outcomes);
    return outcomes;
  };
