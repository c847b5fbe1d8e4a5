// Time histories of piers under ground motions: many on a solver, or one in full.

import { AnalysisError } from '../../src/base/errors.js';
import { inOrder } from '../../src/base/in-order.js';
import { openOnGpus } from '../../src/device/choose-gpus.js';
import type { Platform, RunControl } from '../../src/device/platform.js';
import { failoverSolver } from '../../src/piers/failover-solver.js';
import { gpuSolver } from '../../src/piers/gpu-solver.js';
import {
  BLOCK_STEPS,
  coefficientsOf,
  forceUnit,
  type Hysteresis,
  type Oscillator,
  OUTCOMES,
  periodOf,
  type Response,
  responsesOf,
  type Trial,
} from '../../src/piers/oscillator.js';
import { pierHistory, TRACED } from '../../src/piers/pier-history.js';
import { cpuSolver, type PierSolver } from '../../src/piers/solver.js';
import { type Motion, subdivided } from '../spectrum/motion.js';

/** The method then errs in the period by 0.02%. A record's own step is divided until it is this fine. */
export const STEPS_PER_PERIOD = 100;
export const MAX_STEPS = 20_000_000;
/** Of still ground after the record, in which a weakened pier may yet fall. */
const RESTING_PERIODS = 5;

/** A motion as the kernels take it. */
export interface Ground {
  readonly step: number;
  readonly acceleration: Float32Array;
}

export function groundFor(motion: Motion, period: number, longestStep = period / STEPS_PER_PERIOD): Ground {
  const { step, acceleration } = subdivided(motion, longestStep, RESTING_PERIODS * period);
  const padded = new Float32Array(Math.ceil(acceleration.length / BLOCK_STEPS) * BLOCK_STEPS);
  padded.set(acceleration);
  return { step, acceleration: padded };
}

/** The most time histories that `auto` leaves to the CPU. */
const FEW_TRIALS = 5000;

export async function openSolver(
  platform: Platform,
  hysteresis: Hysteresis,
  control: RunControl,
  trials = Infinity,
): Promise<PierSolver> {
  const onCpu = () => cpuSolver(platform, hysteresis, control.threads);
  const work = { kind: 'vector', isSmall: trials <= FEW_TRIALS } as const;
  const [onGpu] = await openOnGpus(platform, control, work, (gpu) => gpuSolver(gpu, hysteresis));
  return onGpu ? failoverSolver(onGpu, onCpu, control) : onCpu();
}

/** The method is stable to 1.8 steps a period, but accurate only well above that. */
const FEWEST_STEPS_PER_PERIOD = 25;
/** Of all the motions in a batch, which must fit one buffer on any device. A longer motion goes alone. */
const MOST_BATCH_STEPS = 2 ** 24;

/** Trials under one motion. */
export interface Case {
  readonly trials: readonly Trial[];
  readonly ground: Ground;
}

/** Some of a case's trials. */
interface Piece<C> {
  readonly of: C;
  readonly trials: readonly Trial[];
}

/** Fills each batch from as many cases as it takes. */
function* batchesOf<C extends Case>(cases: Iterable<C>, size: number): Generator<Piece<C>[]> {
  let batch: Piece<C>[] = [];
  let [count, steps] = [0, 0];
  for (const of of cases) {
    const { step, acceleration } = of.ground;
    const isSound = ({ oscillator }: Trial) =>
      periodOf(oscillator) >= FEWEST_STEPS_PER_PERIOD * step && oscillator.yieldForce > 0;
    if (!of.trials.every(isSound)) {
      throw new AnalysisError('A sampled pier is squashed, or far stiffer than the nominal one. Narrow the variation.');
    }
    for (let first = 0; first < of.trials.length; ) {
      if (count === size || (count > 0 && steps + acceleration.length > MOST_BATCH_STEPS)) {
        yield batch;
        [batch, count, steps] = [[], 0, 0];
      }
      const trials = of.trials.slice(first, first + size - count);
      batch.push({ of, trials });
      first += trials.length;
      count += trials.length;
      steps += acceleration.length;
    }
  }
  if (count > 0) yield batch;
}

/** The responses to the cases' trials, in their order and some of one case at a time. */
export async function* responsesToCases<C extends Case>(
  cases: Iterable<C>,
  solver: PierSolver,
  signal?: AbortSignal,
): AsyncGenerator<readonly [C, Response[]]> {
  const solve = async (batch: Piece<C>[]) => {
    const shakings = batch.map(({ of: { ground }, trials }) => ({
      ground: ground.acceleration,
      coefficients: coefficientsOf(trials, ground.step),
    }));
    return { batch, outcomes: await solver.solve(shakings) };
  };
  for await (const { batch, outcomes } of inOrder(batchesOf(cases, solver.batch), solver.depth, solve, signal)) {
    let at = 0;
    for (const { of, trials } of batch) {
      signal?.throwIfAborted();
      yield [of, responsesOf(trials, of.ground.step, outcomes.subarray(at))];
      at += OUTCOMES * trials.length;
    }
  }
}

export interface History extends Response {
  readonly step: number;
  /** At each step, in m and kN. */
  readonly displacement: Float64Array;
  readonly force: Float64Array;
  /** What the ground put in, less kinetic energy and the work of dashpot and spring, as a share of the first. */
  readonly energyError: number;
}

export function historyOf(oscillator: Oscillator, hysteresis: Hysteresis, { step, acceleration }: Ground): History {
  const trials = [{ oscillator, scale: 1 }];
  const [outcomes, trace] = [new Float64Array(OUTCOMES), new Float64Array(TRACED * acceleration.length)];
  pierHistory(hysteresis, acceleration, coefficientsOf(trials, step), 0, outcomes, trace);
  const traced = (column: number, unit = 1) =>
    Float64Array.from(acceleration, (_, i) => trace[TRACED * i + column] / unit);
  const [displacement, force, travel] = [traced(0), traced(1, forceUnit(oscillator, step)), traced(2, step)];
  const velocity = travel.map((after, i) => (after + (travel[i - 1] ?? 0)) / 2);

  const { mass, damping } = oscillator;
  const work = (of: ArrayLike<number>) =>
    displacement.reduce((sum, u, i) => sum + ((of[i] + (of[i - 1] ?? 0)) / 2) * (u - (displacement[i - 1] ?? 0)), 0);
  const input = -mass * work(acceleration);
  const dashpot = (4 * Math.PI * damping * mass) / periodOf(oscillator);
  const output = (mass * velocity[velocity.length - 1] ** 2) / 2 + dashpot * work(velocity) + work(force);
  return { ...responsesOf(trials, step, outcomes)[0], step, displacement, force, energyError: 1 - output / input };
}
