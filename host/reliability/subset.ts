// Subset simulation (Au and Beck, 2001), with adaptive conditional sampling (Papaioannou and others, 2015).
// The usual error formula ignores the dependence between levels and is too hopeful, so the interval comes from
// independent runs instead.
import jStat from 'jstat';
import { AnalysisError } from '../../src/errors.js';
import { inOrder } from '../../src/in-order.js';
import type { Platform } from '../../src/platform.js';
import { drawPoints } from '../../src/sampling/draw.js';
import { keyFor, normalsOf, Purpose, SAMPLING_STREAM } from '../../src/sampling/normals.js';
import type { Density } from '../../src/sampling/plan.js';
import { piecesOf } from '../../src/sampling/sampler.js';
import { sum, type Vector } from '../../src/vector.js';
import { significant } from '../format.js';
import { openSampling, type Sampling } from './choose-sampler.js';
import {
  binomialEstimate,
  type Estimate,
  meanEstimate,
  outsideWarnings,
  precisionWarnings,
  type SampledResult,
  type SamplingOptions,
} from './estimate.js';
import type { Margin } from './margin.js';
import { standardDensity } from './monte-carlo.js';

/** Each level keeps one sample in this many, and grows each into a chain this long. */
const CHAIN_LENGTH = 10;
const MAX_LEVELS = 30;
const BEST_ACCEPTANCE = 0.44;
/** The runs among which a fixed number of samples is shared, unless that makes them larger than the largest. */
const FIXED_RUNS = 10;
const LARGEST_RUN = 20_000;

export interface Level {
  /** The level is where the limit state is below this. */
  readonly threshold: number;
  readonly probability: number;
}

export interface SubsetResult extends SampledResult {
  readonly runs: number;
  /** Of the first run. */
  readonly levels: readonly Level[];
}

interface State {
  readonly u: Vector;
  /** Minus infinity outside the domain, which counts as failure. */
  readonly value: number;
}

const ranked = (value: number) => (Number.isNaN(value) ? -Infinity : value);

class Run {
  readonly levels: Level[] = [];
  evaluations = 0;
  pf = 0;
  outside = 0;
  /** Of the step of a chain, in standard deviations. */
  private stride = 0.6;

  constructor(
    private readonly sampling: Sampling,
    private readonly density: Density,
    private readonly index: number,
    private readonly chains: number,
    private readonly signal?: AbortSignal,
  ) {}

  /** The first level is `count` independent samples from the backend. Only those that seed chains are drawn again. */
  async start(count: number): Promise<this> {
    const { sampler } = this.sampling;
    const first = this.index * count;
    let values: number[] = [];
    for await (const part of inOrder(
      piecesOf({ first, count }, sampler.batch),
      sampler.depth,
      sampler.values,
      this.signal,
    )) {
      values = values.concat(Array.from(part, ranked));
    }
    this.evaluations = count;
    let pointAt = (i: number) => drawPoints(this.density, { first: first + i, count: 1 })[0];

    for (let probability = 1; ; ) {
      const sorted = Float64Array.from(values).sort();
      const shareOf = (isIn: (value: number) => boolean) => (probability * values.filter(isIn).length) / values.length;
      // Strictly below the next sample in rank, which keeps the product of the shares unbiased.
      const tied = sorted[this.chains];
      const threshold = tied > 0 && sorted[0] === tied ? sorted.find((value) => value > tied) : tied;
      if (threshold !== undefined && threshold <= 0) {
        this.pf = shareOf((value) => value <= 0);
        this.outside = shareOf((value) => value === -Infinity);
        this.levels.push({ threshold: 0, probability: this.pf });
        return this;
      }
      if (threshold === undefined || this.levels.length === MAX_LEVELS) throw this.stuckAt(sorted[0], probability);
      probability = shareOf((value) => value < threshold);
      this.levels.push({ threshold, probability });
      const seeds = values.flatMap((value, i) => (value < threshold ? [{ u: pointAt(i), value }] : []));
      const states = await this.grow(seeds, threshold);
      values = states.map(({ value }) => value);
      pointAt = (i) => states[i].u;
    }
  }

  /** Grows a chain from each seed by a move that keeps the standard normal, refusing any that leaves the level. */
  private async grow(seeds: readonly State[], threshold: number): Promise<State[]> {
    const key = keyFor(this.density.seed, Purpose.chains);
    const length = Math.max(2, Math.round((this.chains * CHAIN_LENGTH) / seeds.length));
    const generations = [seeds];
    for (let heads = seeds; generations.length < length; generations.push(heads)) {
      this.signal?.throwIfAborted();
      const { stride } = this;
      const memory = Math.sqrt(1 - stride ** 2);
      const proposals = heads.map(({ u }) => {
        const proposal = normalsOf(key, this.evaluations++, u.length, this.index);
        for (let i = 0; i < u.length; i++) proposal[i] = memory * u[i] + stride * proposal[i];
        return proposal;
      });
      const values = (await this.sampling.valuesAt(proposals)).map(ranked);
      heads = heads.map((head, i) => (values[i] < threshold ? { u: proposals[i], value: values[i] } : head));
      const acceptance = values.filter((value) => value < threshold).length / values.length;
      this.stride = Math.min(1, stride * Math.exp((acceptance - BEST_ACCEPTANCE) / Math.sqrt(generations.length)));
    }
    return generations.flat();
  }

  private stuckAt(least: number, probability: number): AnalysisError {
    return new AnalysisError(
      `Subset simulation got no lower than a limit state of ${significant(least)}, at a probability of ` +
        `${significant(probability, 2)}. Check that the limit state can reach zero, and that it falls on the way there.`,
    );
  }
}

function effortFor({ formula, costly, space }: Margin, samples: number | undefined) {
  if (samples !== undefined) {
    const runs = Math.max(FIXED_RUNS, Math.ceil(samples / LARGEST_RUN));
    const chains = Math.max(10, Math.round(samples / runs / CHAIN_LENGTH));
    return { chains, first: chains * CHAIN_LENGTH, leastRuns: runs, most: 0, cov: 0 };
  }
  if (costly) return { chains: 10, first: 100, leastRuns: 5, most: 5000, cov: 0.1 };
  const chains = 500;
  // Independent samples are cheap on a backend, and they find branches that a chain would never cross to.
  const first = chains * CHAIN_LENGTH * (formula ? Math.max(1, Math.min(10, Math.floor(64 / space.dimension))) : 1);
  return { chains, first, leastRuns: 20, most: formula ? 2 ** 27 / space.dimension : 2 ** 22, cov: 0.02 };
}

function estimateFrom(runs: readonly Run[], first: number): Estimate {
  const mean = sum(runs.map(({ pf }) => pf)) / runs.length;
  // Runs that ended at their first level are crude Monte Carlo, whose interval holds even if every sample failed.
  const samples = runs.length * first;
  if (runs.every(({ levels }) => levels.length === 1)) return binomialEstimate(Math.round(mean * samples), samples);
  const variance = sum(runs.map(({ pf }) => (pf / mean - 1) ** 2)) / (runs.length - 1);
  return meanEstimate(mean, Math.sqrt(variance / runs.length), jStat.studentt.inv(0.975, runs.length - 1));
}

export async function subsetSimulation(
  margin: Margin,
  platform: Platform,
  options: SamplingOptions,
): Promise<SubsetResult> {
  const density = standardDensity(margin, options);
  const { chains, first, leastRuns, most, cov } = effortFor(margin, options.samples);
  const goal = options.cov ?? cov;
  const sampling = await openSampling(margin, density, platform, options);
  const runs: Run[] = [];
  const convergence: SampledResult['convergence'][number][] = [];
  let samples = 0;
  try {
    // The number of runs is set in stages. Stopping at the first run that met the goal would favour narrow intervals.
    for (let total = leastRuns; runs.length < total; ) {
      const run = await new Run(sampling, density, runs.length, chains, options.signal).start(first);
      runs.push(run);
      samples += run.evaluations;
      options.onProgress?.(samples, Math.round((samples * total) / runs.length));
      if (runs.length < 3) continue;
      const estimate = estimateFrom(runs, first);
      convergence.push({ samples, pf: estimate.pf, ci: estimate.ci });
      if (runs.length === total && options.samples === undefined && estimate.cov > goal && estimate.pf < 1) {
        total = Math.floor(total * Math.min(1.2 * (estimate.cov / goal) ** 2, most / samples));
      }
    }
  } finally {
    sampling.sampler.close();
  }
  margin.evaluations += samples;

  const estimate = estimateFrom(runs, first);
  const outsideDomain = sum(runs.map(({ outside }) => outside)) / runs.length;
  const advice = 'Take more samples, or use importance sampling (importance).';
  return {
    ...estimate,
    samples,
    runs: runs.length,
    levels: runs[0].levels,
    outsideDomain,
    seed: density.seed,
    stream: SAMPLING_STREAM,
    engine: sampling.sampler.engine,
    convergence,
    warnings: [
      ...sampling.warnings,
      ...outsideWarnings(outsideDomain),
      ...(estimate.pf < 1 ? precisionWarnings(estimate, options.samples === undefined ? goal : undefined, advice) : []),
    ],
  };
}
