// Where a problem's samples are evaluated: in WGSL, on CPU threads, or by its own function or solver.

import { AnalysisError, InputError } from '../../src/base/errors.js';
import { openOnGpus } from '../../src/device/choose-gpus.js';
import type { Platform, RunControl } from '../../src/device/platform.js';
import { type Formula, FormulaBuilder } from '../../src/expression/formula.js';
import { type Vector, zeros } from '../../src/math/vector.js';
import { cpuSampler } from '../../src/sampling/cpu-sampler.js';
import { drawPoints, tallyOf, valuesAt } from '../../src/sampling/draw.js';
import { failoverSampler } from '../../src/sampling/failover-sampler.js';
import { gpuSampler } from '../../src/sampling/gpu-sampler.js';
import { type Density, type Model, NODES_PER_UNIT, type SamplingPlan } from '../../src/sampling/plan.js';
import type { Sampler } from '../../src/sampling/sampler.js';
import type { Margin } from './margin.js';
import { keepsItsDigits } from './single-precision.js';
import { FARTHEST, logMoments, type StandardSpace, valueAt } from './standard-space.js';

/** A limit state made ready for many evaluations, which its users count for themselves. */
export interface SampledLimitState {
  /** Absent for a function or a solver. */
  readonly model?: Model;
  readonly costly: boolean;
  valuesAt(points: readonly Vector[]): Promise<number[]>;
}

/** Normal and lognormal variables become part of the formula. The rest are tabulated out to `reach`. */
function modelOf(space: StandardSpace, formula: Formula, reach: number): Model {
  const builder = new FormulaBuilder();
  const medians = space.physical(zeros(space.dimension));
  const tables: (Float64Array | undefined)[] = space.random.map(() => undefined);
  const result = builder.include(formula, (index) => {
    const coordinate = space.random.indexOf(index);
    if (coordinate < 0) return builder.number(medians[index]);
    const { distribution } = space.variables[index];
    const z = builder.variable(coordinate);
    const linear = (mean: number, sd: number) =>
      builder.apply('+', builder.number(mean), builder.apply('*', builder.number(sd), z));
    if (distribution.family === 'normal') return linear(distribution.mean, distribution.sd);
    if (distribution.family === 'lognormal') {
      return builder.apply(
        '*',
        builder.number(medians[index]),
        builder.apply('exp', linear(0, logMoments(distribution)[1])),
      );
    }
    tables[coordinate] = Float64Array.from({ length: 2 * reach * NODES_PER_UNIT + 1 }, (_, node) =>
      valueAt(distribution, node / NODES_PER_UNIT - reach),
    );
    return z;
  });
  return { factor: space.factor, tables, formula: builder.formula(result) };
}

/** Samples will be drawn about points up to `farthest` from the origin. */
export function sampledLimitState(margin: Margin, farthest = 0): SampledLimitState {
  const { formula, space, costly } = margin;
  const model = formula && modelOf(space, formula, Math.min(FARTHEST, Math.ceil(farthest) + 12));
  return { model, costly, valuesAt: async (points) => (model ? valuesAt(model, points) : margin.uncounted(points)) };
}

const TOO_COARSE =
  "The GPU's single precision is too coarse for this limit state, as when large numbers nearly cancel or overflow.";

/** The most samples that `auto` leaves to the CPU. */
const FEW_SAMPLES = 100_000;

async function formulaSampler(platform: Platform, plan: SamplingPlan, control: RunControl & { samples?: number }) {
  const { backend, threads, samples = Infinity } = control;
  const onThreads = (...warnings: string[]) => ({ sampler: cpuSampler(platform, plan, threads), warnings });
  const [onGpu] = await openOnGpus(
    platform,
    control,
    { kind: 'vector', isSmall: samples <= FEW_SAMPLES },
    async (gpu) => {
      const sampler = await gpuSampler(gpu, plan);
      return { sampler, isPrecise: await keepsItsDigits(sampler, plan, control.signal) };
    },
  );
  if (!onGpu) return onThreads();
  if (onGpu.isPrecise)
    return { sampler: failoverSampler(onGpu.sampler, () => onThreads().sampler, control), warnings: [] };
  onGpu.sampler.close();
  if (backend === 'gpu') throw new AnalysisError(`${TOO_COARSE} Rescale its variables, or use the CPU backend.`);
  return onThreads(`${TOO_COARSE} The CPU was used instead.`);
}

export function refuseGpuForBlackBox({ formula }: Margin, { backend }: RunControl): void {
  if (!formula && backend === 'gpu') {
    throw new InputError('only a limit state written as an expression runs on the GPU; use the CPU backend');
  }
}

export async function openSampler(
  limitState: SampledLimitState,
  density: Density,
  platform: Platform,
  control: RunControl,
): Promise<{ sampler: Sampler; warnings: string[] }> {
  const { model, costly } = limitState;
  if (model) return formulaSampler(platform, { ...density, ...model }, control);
  const sampler: Sampler = {
    engine: { backend: 'cpu', adapter: costly ? 'an external solver' : 'a function, on one CPU thread' },
    batch: costly ? 64 : 4096,
    depth: 1,
    async tally(range) {
      const points = drawPoints(density, range);
      return tallyOf(density, points, await limitState.valuesAt(points));
    },
    values: (range) => limitState.valuesAt(drawPoints(density, range)),
    close() {},
  };
  return { sampler, warnings: [] };
}
