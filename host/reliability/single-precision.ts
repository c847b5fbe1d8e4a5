// Whether f32 is enough for a limit state, judged by evaluating the same points on the device and in f64.

import type { Vector } from '../../src/math/vector.js';
import { drawPoints, valuesAt } from '../../src/sampling/draw.js';
import type { GpuSampler } from '../../src/sampling/gpu-sampler.js';
import type { SamplingPlan } from '../../src/sampling/plan.js';
import { CHAIN_LENGTH, subsetRun } from './subset-run.js';

const REPLAYED = 2048;
/** A sample may land on the other side of a jump, or of zero, by rounding alone. */
const ALLOWED = 2;
/** No run of independent samples would meet anything rarer. */
const RAREST = 1e-12;

const changesSide = (single: number, double: number) => single > 0 !== double > 0;

function agree(single: ArrayLike<number>, double: readonly number[]): boolean {
  const sorted = Float64Array.from(double.filter(Number.isFinite)).sort();
  const spread = sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)] || 0;
  const differing = double.filter((value, i) => {
    const isClose = Math.abs(single[i] - value) <= 2e-3 * spread + 1e-4 * Math.abs(value);
    return changesSide(single[i], value) || (Number.isFinite(value) && !isClose);
  });
  return differing.length <= ALLOWED;
}

/**
 * Follows the limit state toward zero by subset simulation, and gives the points that were tried last. They lie on
 * both sides of it, where the probability is, if it was reached.
 */
async function approach(plan: SamplingPlan, start: Vector[], values: readonly number[], signal?: AbortSignal) {
  // Where most samples fail, the limit state is approached from below.
  const mostFail = values.filter((value) => value > 0).length < values.length / 2;
  const oriented = (value: number) => (!mostFail ? value : Number.isNaN(value) ? Number.MAX_VALUE : -value);
  let tried: Vector[] = [];
  const { pf } = await subsetRun(
    { values: Float64Array.from(values, oriented), pointAt: (i) => start[i] },
    {
      seed: plan.seed,
      run: 2 ** 32 - 2,
      chains: Math.ceil(start.length / CHAIN_LENGTH),
      rarest: RAREST,
      signal,
      async valuesAt(points) {
        tried = [...tried, ...points].slice(-REPLAYED);
        return valuesAt(plan, points).map(oriented);
      },
    },
  );
  return { points: tried.map((u) => u.map(Math.fround)), isReached: pf > 0 };
}

export async function keepsItsDigits(sampler: GpuSampler, plan: SamplingPlan, signal?: AbortSignal): Promise<boolean> {
  const range = { first: 0, count: REPLAYED };
  const start = drawPoints(plan, range);
  const values = valuesAt(plan, start);
  if (!agree(await sampler.values(range), values)) return false;
  // A mixture is centred on the limit state, so its first samples are near it already.
  if (plan.mixture.length > 0) return true;

  const { points, isReached } = await approach(plan, start, values, signal);
  const [single, double] = [await sampler.valuesAt(points), valuesAt(plan, points)];
  if (isReached) return agree(single, double);
  // These crowd about a least value that is not zero, whose digits do not matter.
  return double.filter((value, i) => changesSide(single[i], value)).length <= ALLOWED;
}
