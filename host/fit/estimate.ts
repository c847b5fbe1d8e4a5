// One family fitted to a sample: how well it fits, and how sure its quantiles are.
import type { Distribution } from '../../src/distributions/distribution.js';
import { seedWords, threefry } from '../../src/random/threefry.js';
import { distributionOf, FAMILIES, type Family, type Parameters, parametersOf } from './families.js';
import { lMoments } from './l-moments.js';
import { maximumLikelihood } from './likelihood.js';

const ESTIMATORS = { mle: maximumLikelihood, lmoments: lMoments };
export type FitMethod = keyof typeof ESTIMATORS;

export interface Sample {
  readonly sorted: readonly number[];
  readonly method: FitMethod;
  readonly threshold: number;
}

export interface Estimate {
  readonly dist: Family;
  readonly parameters: Parameters;
  readonly distribution: Distribution;
}

export interface Goodness {
  readonly logLikelihood: number;
  /** Akaike's criterion, corrected for a small sample. Lower is better. */
  readonly aicc: number;
  readonly kolmogorovSmirnov: number;
  readonly andersonDarling: number;
}

/** Undefined where the family has no estimate from this sample. */
export function estimate(dist: Family, { sorted, method, threshold }: Sample): Estimate | undefined {
  const values = ESTIMATORS[method][dist](sorted, threshold);
  if (!values?.every(Number.isFinite) || sorted[0] === sorted.at(-1)) return undefined;
  return { dist, parameters: parametersOf(dist, values), distribution: distributionOf(dist, values) };
}

export function goodnessOf({ dist, distribution }: Estimate, sorted: readonly number[]): Goodness {
  const n = sorted.length;
  const k = FAMILIES[dist].fitted;
  let [logLikelihood, kolmogorovSmirnov, andersonDarling] = [0, 0, -n];
  for (const [i, value] of sorted.entries()) {
    const below = distribution.cdf(value);
    logLikelihood += Math.log(distribution.pdf(value));
    kolmogorovSmirnov = Math.max(kolmogorovSmirnov, below - i / n, (i + 1) / n - below);
    andersonDarling -= ((2 * i + 1) * Math.log(below) + (2 * (n - i) - 1) * Math.log(distribution.survival(value))) / n;
  }
  return { logLikelihood, aicc: (2 * k * n) / (n - k - 1) - 2 * logLikelihood, kolmogorovSmirnov, andersonDarling };
}

const RESAMPLES = 999;
const LADDER = Array.from({ length: 40 }, (_, i) => 0.5 * 0.75 ** i);
/** Errors shrink as the root of the sample size, so larger samples are scaled from resamples of this size. */
const LARGEST_RESAMPLE = 300;

/**
 * The 95% interval of the value exceeded with chance q, by a parametric bootstrap of the error over the fitted spread.
 * That ratio has one distribution for every location and scale, on logarithms for the positive families, so the
 * interval is exact for all but the gamma, GEV and GPD.
 */
export function quantileIntervals(fitted: Estimate, sample: Sample, seed: number): (q: number) => [number, number] {
  const size = Math.min(sample.sorted.length, LARGEST_RESAMPLE);
  const refits = Array.from({ length: RESAMPLES }, (_, resample) => {
    const sorted = Array.from({ length: size }, (_, i) => {
      const [word] = threefry([i, resample, 0, 0], [...seedWords(seed), 0, 0]);
      return fitted.distribution.upperQuantile((word + 0.5) / 2 ** 32);
    }).sort((a, b) => a - b);
    // A short-tailed resample may have no likelihood maximum. Dropping it would hide just the errors that matter.
    return (
      estimate(fitted.dist, { ...sample, sorted }) ?? estimate(fitted.dist, { ...sample, sorted, method: 'lmoments' })
    )?.distribution;
  }).filter((refit) => refit !== undefined);

  const [to, back] = FAMILIES[fitted.dist].positive ? [Math.log, Math.exp] : [Number, Number];
  const shrink = Math.sqrt(size / sample.sorted.length);
  const intervalAt = (q: number): [number, number] => {
    const spreadOf = ({ upperQuantile }: Distribution) =>
      to(upperQuantile(Math.min(q, 0.25))) - to(upperQuantile(Math.max(q, 0.75)));
    const value = to(fitted.distribution.upperQuantile(q));
    const errors = refits.map((refit) => (to(refit.upperQuantile(q)) - value) / spreadOf(refit)).sort((a, b) => a - b);
    const outside = Math.max(0, Math.round(0.025 * (errors.length + 1)) - 1);
    const limit = (error: number) => back(value - shrink * error * spreadOf(fitted.distribution));
    return [limit(errors[errors.length - 1 - outside]), limit(errors[outside])];
  };
  // A rarer level is a higher one, so it cannot lie below the lower limit of a commoner one.
  const floors = LADDER.map((q) => ({ q, low: intervalAt(q)[0] }));
  return (q) => {
    const [low, high] = intervalAt(q);
    return [Math.max(low, ...floors.filter((floor) => floor.q > q).map((floor) => floor.low)), high];
  };
}
