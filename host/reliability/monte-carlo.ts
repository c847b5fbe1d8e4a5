// Independent samples from a density, until the estimate is good enough. From the standard normal, it is crude Monte Carlo.

import { AnalysisError } from '../../src/base/errors.js';
import { inOrder } from '../../src/base/in-order.js';
import type { Platform } from '../../src/device/platform.js';
import { SAMPLING_STREAM } from '../../src/sampling/normals.js';
import { addTally, type Density, emptyTally, type Tally } from '../../src/sampling/plan.js';
import { piecesOf, type Sampler } from '../../src/sampling/sampler.js';
import { significant } from '../report/format.js';
import { openSampler, type SampledLimitState, sampledLimitState } from './choose-sampler.js';
import {
  binomialEstimate,
  complementOf,
  DEFAULT_SEED,
  type Estimate,
  meanEstimate,
  outsideWarnings,
  precisionWarnings,
  type SampledResult,
  type SamplingOptions,
  Z_95,
} from './estimate.js';
import type { Margin } from './margin.js';

/** Below the square of the weight at which sample.wgsl cuts off. */
const LARGEST_SQUARES = 1e33;

/** Sampling starts with `least`, and stops at `cov` or at `most`. */
function effortFor({ formula, costly, space }: Margin, { engine }: Sampler, { mixture }: Density) {
  if (costly) return { least: 200, most: 5000, cov: 0.05 };
  if (!formula) return { least: 2 ** 14, most: 2 ** 22, cov: 0.02 };
  const draws = engine.backend === 'gpu' ? 2 ** 32 : 2 ** 28;
  const most = Math.floor(draws / space.dimension / (1 + mixture.length));
  return { least: Math.min(2 ** 18, most), most, cov: mixture.length > 0 ? 0.01 : 0.02 };
}

export function standardDensity({ space }: Margin, { seed = DEFAULT_SEED }: SamplingOptions): Density {
  return { seed, dimension: space.dimension, mixture: [], logUnit: 0, countsSurvival: false };
}

function estimateFrom(
  { mixture, logUnit, countsSurvival }: Density,
  { samples, hits, weights, squares }: Tally,
): Estimate {
  if (mixture.length === 0) return binomialEstimate(hits, samples);
  const cov = hits > 1 ? Math.sqrt(Math.max(0, (samples * squares) / weights ** 2 - 1) / (samples - 1)) : Infinity;
  const estimate = meanEstimate((Math.exp(logUnit) * weights) / samples, cov, Z_95);
  return countsSurvival ? complementOf(estimate) : estimate;
}

function normalFitOf({ samples, outside, values, valueSquares }: Tally): SampledResult['normalFit'] {
  const count = samples - outside;
  const mean = values / count;
  const sd = Math.sqrt((valueSquares - count * mean ** 2) / (count - 1));
  // Sums in f32 do not hold a deviation that is any smaller beside the mean.
  return sd > 0.01 * Math.abs(mean) && sd < Infinity ? { mean, sd, beta: mean / sd } : undefined;
}

function doubtsAbout(density: Density, tally: Tally, estimate: Estimate, goal: number | undefined): string[] {
  const { samples, hits, weights, squares } = tally;
  if (density.mixture.length > 0) {
    const isThin = weights ** 2 / squares < 50;
    const advice = isThin ? 'A few samples carry most of the weight, so even the interval is unsure. ' : '';
    return precisionWarnings(estimate, goal, `${advice}Take more samples, or try subset simulation (subset).`);
  }
  const advice = 'Take more samples, or use importance sampling (importance).';
  if (hits > 0 && hits < samples) return precisionWarnings(estimate, goal, advice);
  const bound = significant(binomialEstimate(0, samples).ci[1], 5);
  const finding =
    hits === 0 ? `No sample failed, so pf is below ${bound}` : `Every sample failed, so 1 - pf is below ${bound}`;
  return [`${finding} with 95% confidence. ${advice}`];
}

export async function sample(
  margin: Margin,
  limitState: SampledLimitState,
  density: Density,
  platform: Platform,
  options: SamplingOptions,
): Promise<SampledResult> {
  const { sampler, warnings } = await openSampler(limitState, density, platform, options);
  const effort = effortFor(margin, sampler, density);
  const goal = options.cov ?? effort.cov;
  const tally = emptyTally();
  const convergence: SampledResult['convergence'][number][] = [];
  let estimate: Estimate;
  try {
    let total = options.samples ?? effort.least;
    do {
      // Stages of at most a doubling give the convergence plot its points.
      const count = Math.min(total - tally.samples, Math.max(tally.samples, Math.ceil(effort.least / 64), 50));
      const batches = piecesOf({ first: tally.samples, count }, sampler.batch);
      for await (const part of inOrder(batches, sampler.depth, sampler.tally, options.signal)) {
        addTally(tally, part);
        options.onProgress?.(tally.samples, total);
      }
      estimate = estimateFrom(density, tally);
      convergence.push({ samples: tally.samples, pf: estimate.pf, ci: estimate.ci });
      if (options.samples === undefined && tally.samples >= effort.least) {
        const needed = estimate.cov <= goal ? tally.samples : 1.05 * tally.samples * (estimate.cov / goal) ** 2;
        total = Math.min(effort.most, Math.ceil(needed));
      }
    } while (tally.samples < total);
  } finally {
    sampler.close();
  }
  margin.evaluations += tally.samples;
  if (density.mixture.length > 0 && !(tally.weights > 0 && tally.squares < LARGEST_SQUARES)) {
    throw new AnalysisError(
      `Importance sampling gave no estimate: ${tally.hits} of ${tally.samples} samples crossed the limit state` +
        `${tally.hits > 0 ? ', with weights out of range' : ''}. Take more samples, or try subset simulation (subset).`,
    );
  }

  const outsideDomain = (Math.exp(density.logUnit) * tally.outsideWeights) / tally.samples;
  // Wide sampling finds undefined values far out, which are worth no word unless they bear on the result.
  const matters = outsideDomain > 1e-3 * Math.min(estimate.pf, 1 - estimate.pf);
  return {
    ...estimate,
    samples: tally.samples,
    outsideDomain,
    ...(density.mixture.length === 0 && { normalFit: normalFitOf(tally) }),
    seed: density.seed,
    stream: SAMPLING_STREAM,
    engine: sampler.engine,
    convergence,
    warnings: [
      ...warnings,
      ...outsideWarnings(matters ? outsideDomain : 0),
      ...doubtsAbout(density, tally, estimate, options.samples === undefined ? goal : undefined),
    ],
  };
}

export function crudeMonteCarlo(margin: Margin, platform: Platform, options: SamplingOptions): Promise<SampledResult> {
  return sample(margin, sampledLimitState(margin), standardDensity(margin, options), platform, options);
}
