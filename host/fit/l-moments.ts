// Estimates that match the sample's L-moments (Hosking, 1990).
import gammaln from '@stdlib/math-base-special-gammaln';
import { EULER_GAMMA } from '../../src/distributions/families.js';
import { normalQuantile } from '../../src/distributions/standard-normal.js';
import { bisect } from '../../src/math/bisect.js';
import { type Estimator, type Family, meanOf } from './families.js';

const gamma = (x: number) => Math.exp(gammaln(x));

/** From the unbiased probability-weighted moments. */
function sampleLMoments(sorted: readonly number[]) {
  const n = sorted.length;
  const mean = meanOf(sorted);
  const b1 = meanOf(sorted.map((value, i) => ((value - mean) * i) / (n - 1)));
  const b2 = meanOf(sorted.map((value, i) => ((value - mean) * i * (i - 1)) / ((n - 1) * (n - 2))));
  return { mean, spread: 2 * b1, variation: (2 * b1) / mean, skewness: (3 * b2) / b1 - 3 };
}

const from =
  (estimate: (sample: ReturnType<typeof sampleLMoments>, threshold: number) => number[] | undefined): Estimator =>
  (sorted, threshold) =>
    estimate(sampleLMoments(sorted), threshold);

function gumbel(mean: number, spread: number): number[] {
  return [mean - (EULER_GAMMA * spread) / Math.LN2, spread / Math.LN2];
}

export const lMoments: Record<Family, Estimator> = {
  normal: from(({ mean, spread }) => [mean, spread * Math.sqrt(Math.PI)]),
  gumbel: from(({ mean, spread }) => gumbel(mean, spread)),
  exponential: from(({ mean }) => [mean]),
  lognormal: from(({ mean, variation }) => {
    const sigma = Math.SQRT2 * normalQuantile((1 + variation) / 2);
    return [Math.log(mean) - sigma ** 2 / 2, sigma];
  }),
  weibull: from(({ mean, variation }) => {
    const power = -Math.log1p(-variation) / Math.LN2;
    return [1 / power, mean / gamma(1 + power)];
  }),
  frechet: from(({ mean, variation }) => {
    const power = Math.log1p(variation) / Math.LN2;
    return [1 / power, mean / gamma(1 - power)];
  }),
  gamma: from(({ mean, variation }) => {
    const variationAt = (shape: number) => Math.exp(gammaln(shape + 0.5) - gammaln(shape + 1)) / Math.sqrt(Math.PI);
    const shape = bisect(0, 1 / (Math.PI * variation ** 2), (x) => variationAt(x) <= variation);
    return [shape, mean / shape];
  }),
  gev: from(({ mean, spread, skewness }) => {
    if (!(Math.abs(skewness) < 0.999)) return undefined;
    const shape = bisect(-20, 1, (x) => (2 * Math.expm1(x * Math.log(3))) / Math.expm1(x * Math.LN2) - 3 >= skewness);
    if (Math.abs(shape) < 1e-7) return [...gumbel(mean, spread), 0];
    const scale = (spread * shape) / (Math.expm1(shape * Math.LN2) * gamma(1 - shape));
    return [mean - (scale * (gamma(1 - shape) - 1)) / shape, scale, shape];
  }),
  gpd: from(({ mean, spread }, threshold) => {
    const shape = 2 - (mean - threshold) / spread;
    return [threshold, (1 - shape) * (mean - threshold), shape];
  }),
};
