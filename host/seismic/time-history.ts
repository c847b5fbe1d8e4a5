// Time histories of piers under one ground motion: many on a solver, or one in full.

import { gpuForVectorWork } from '../../src/device/gpu.js';
import type { Platform, RunControl } from '../../src/device/platform.js';
import { AnalysisError } from '../../src/errors.js';
import { inOrder } from '../../src/in-order.js';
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
import { piecesOf } from '../../src/sampling/sampler.js';
import { type Motion, subdivided } from './motion.js';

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

export async function openSolver(platform: Platform, hysteresis: Hysteresis, control: RunControl): Promise<PierSolver> {
  const gpu = await gpuForVectorWork(platform, control.backend);
  if (!gpu) return cpuSolver(platform, hysteresis, control.threads);
  return gpuSolver(gpu, hysteresis).catch((error) => {
    gpu.close();
    throw error;
  });
}

/** The method is stable to 1.8 steps a period, but accurate only well above that. */
const FEWEST_STEPS_PER_PERIOD = 25;

/** The responses to the trials, in their order and a batch at a time. */
export function responsesTo(
  trials: readonly Trial[],
  { step, acceleration }: Ground,
  solver: PierSolver,
  signal?: AbortSignal,
): AsyncGenerator<Response[]> {
  const isSound = ({ oscillator }: Trial) =>
    periodOf(oscillator) >= FEWEST_STEPS_PER_PERIOD * step && oscillator.yieldForce > 0;
  if (!trials.every(isSound)) {
    throw new AnalysisError('A sampled pier is squashed, or far stiffer than the nominal one. Narrow the variation.');
  }
  const solve = async ({ first, count }: { first: number; count: number }) => {
    const batch = trials.slice(first, first + count);
    return responsesOf(batch, step, await solver.solve(acceleration, coefficientsOf(batch, step)));
  };
  return inOrder(piecesOf({ first: 0, count: trials.length }, solver.batch), solver.depth, solve, signal);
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
