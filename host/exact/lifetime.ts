// The distribution of a target's lifetime extreme, without sampling.
import type { Distribution } from '../../src/distributions/distribution.js';
import { constant } from '../../src/distributions/families.js';
import { type LoadModel, severitySign, type Target } from '../../src/model/model.js';
import { turkstraMaximum, wenMaximum } from './approximations.js';
import { Effects } from './curves.js';
import { tabulate } from './hazard-table.js';
import { exactMaximum } from './nested.js';
import { tableDistribution } from './table-distribution.js';

export const METHODS = ['exact', 'wen', 'turkstra'] as const;
export type Method = (typeof METHODS)[number];

export const METHOD_NAMES = { exact: 'the exact method', wen: "Wen's method", turkstra: "Turkstra's rule" };
const MAXIMA = { exact: exactMaximum, wen: wenMaximum, turkstra: turkstraMaximum };

/**
 * The distribution of the lifetime maximum or minimum, signed as the effect is. `tolerance` is the relative error that
 * each convolution may add to a chance of exceedance. Throws `NotApplicable` where the method has no answer.
 */
export function lifetimeDistribution(model: LoadModel, target: Target, method: Method, tolerance = 1e-4): Distribution {
  if (target.scale === 0) return constant(0);
  const effects = new Effects(model.loads, target, tolerance);
  const table = tabulate(MAXIMA[method](model, effects), effects.resolution);
  return tableDistribution(`lifetime ${target.extreme}`, table, tolerance, severitySign(target));
}

/** The p-fractile of a lifetime extreme, where a higher p is more severe. */
export function fractileOf(distribution: Distribution, target: Pick<Target, 'extreme'>, p: number): number {
  return target.extreme === 'max' ? distribution.quantile(p) : distribution.upperQuantile(p);
}
