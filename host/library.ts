// The functions that the package exports, on any platform. Each takes plain data and gives the JSON of its command.

import type { Platform, RunControl } from '../src/device/platform.js';
import { InputError } from '../src/errors.js';
import { memorySource, type Source } from '../src/input/source.js';
import { defineModel } from '../src/model/read-model.js';
import type { ModelSpec } from '../src/model/schema.js';
import { checkFactorOptions, type FactorsResult, loadFactors } from './factors/factors.js';
import { treatPermanent } from './factors/permanent.js';
import { type FactorSettings, factorSettings } from './factors/settings.js';
import type { Structure } from './factors/structure.js';
import { type Method, type ReliabilityResult, reliability } from './reliability/analyse.js';
import type { ProblemSpec } from './reliability/problem-schema.js';
import { defineProblem } from './reliability/read-problem.js';
import { checkWhole, simulate } from './simulation/simulate.js';
import { DEFAULT_FRACTILES, type SimulationResult, simulationResult } from './simulation-result.js';

export interface RunOptions extends Pick<RunControl, 'backend' | 'threads' | 'stream' | 'signal'> {
  /** Part of a GPU's name, its number in `fractile doctor`, or `all`. */
  readonly adapter?: string | number;
  readonly seed?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface SimulateOptions extends RunOptions {
  readonly histories?: number;
  readonly fractiles?: readonly number[];
}

export interface FactorsOptions extends RunOptions, Partial<FactorSettings> {
  readonly histories?: number;
}

export interface ReliabilityOptions extends RunOptions {
  readonly method?: Method;
  readonly samples?: number;
}

export interface Library {
  /** Each target's lifetime extremes, their fractiles and the load factors there. */
  simulate(model: ModelSpec, options?: SimulateOptions): Promise<SimulationResult>;
  /** A table of load combinations that covers one model or many. Check `coverage` before you use it. */
  factors(models: ModelSpec | readonly ModelSpec[], options?: FactorsOptions): Promise<FactorsResult>;
  /** The failure probability and reliability index of a limit state, which is an expression or a function. */
  reliability(problem: ProblemSpec, options?: ReliabilityOptions): Promise<ReliabilityResult>;
}

/** Passes on these options alone, so that no internal one becomes part of the package's promise. */
function controlOf(
  { backend, adapter, threads, stream, signal, onProgress }: RunOptions,
  warnings: Set<string>,
): RunControl {
  if (![undefined, 'auto', 'gpu', 'cpu'].includes(backend))
    throw new InputError(`backend is ${backend}; give auto, gpu or cpu`);
  checkWhole('threads', threads, 1, 1024);
  const devices = { backend, adapter: adapter?.toString(), threads, onWarning: warnings.add.bind(warnings) };
  return { ...devices, stream, signal, onProgress: onProgress && ((done, total) => onProgress(done, total)) };
}

/** `open` finds the files that a problem names. */
export function libraryOn(platform: Platform, open?: Source['open']): Library {
  return {
    async simulate(spec, { histories, seed, fractiles = DEFAULT_FRACTILES, ...options } = {}) {
      if (fractiles.length === 0 || !fractiles.every((p) => p > 0 && p < 1)) {
        throw new InputError(`fractiles is [${fractiles}]; give probabilities between 0 and 1, such as [0.5, 0.95]`);
      }
      const model = defineModel(spec);
      const warnings = new Set(model.warnings);
      const result = simulationResult(
        await simulate(model, platform, { ...controlOf(options, warnings), histories, seed }),
        fractiles,
      );
      return { ...result, warnings: [...warnings, ...result.warnings] };
    },

    async factors(specs, { histories, seed, ...options } = {}) {
      const models = [specs].flat().map(defineModel);
      const settings = factorSettings(options);
      checkFactorOptions(models, settings);
      const structures: Structure[] = [];
      const warnings = new Set<string>();
      for (const [i, model] of models.entries()) {
        const id = models.some((other) => other !== model && other.name === model.name)
          ? `${model.name} ${i + 1}`
          : model.name;
        const treated = treatPermanent(model, settings, i, { seed, stream: options.stream });
        structures.push({
          id,
          model,
          simulation: await simulate(treated, platform, { ...controlOf(options, warnings), histories, seed }),
        });
      }
      const result = loadFactors(structures, settings);
      return {
        ...result,
        warnings: [...models.flatMap((model) => model.warnings ?? []), ...warnings, ...result.warnings],
      };
    },

    async reliability(spec, { method = spec?.method, samples = spec?.samples, seed = spec?.seed, ...options } = {}) {
      const warnings = new Set<string>();
      const control = controlOf(options, warnings);
      const source = { ...memorySource('problem', ''), ...(open && { open }) };
      const host = { platform, control, onWarning: control.onWarning };
      const file = await defineProblem({ ...spec, method, samples, seed }, source, host);
      const result = await reliability(file.problem, platform, { ...file.options, ...control });
      return { ...result, warnings: [...warnings, ...result.warnings] };
    },
  };
}
