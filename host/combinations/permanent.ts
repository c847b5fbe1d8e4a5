// The NILIM report's three treatments of permanent load, each as the model that is to be simulated.

import { InputError } from '../../src/base/errors.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import { constant } from '../../src/distributions/families.js';
import { planRun, replayOf } from '../../src/histories/plan.js';
import { isVariable, type Load, type LoadModel, severitySign } from '../../src/model/model.js';
import { roundDown, roundUp } from './combination.js';
import type { FactorSettings } from './settings.js';

/** Equations 3.2.3 and 3.2.4, times the mean, since a characteristic value need not be the mean. */
export const oneKv = ({ mean, sd }: Pick<Distribution, 'mean' | 'sd'>, k: number): number => mean + k * sd;

/** A permanent load's factors 1 + kV and 1 - kV, rounded outward. */
export function designFactors({ name, intensity }: Load, { k, step }: FactorSettings) {
  if (!Number.isFinite(oneKv(intensity, k))) {
    throw new InputError(`${name} has too heavy a tail for a factor 1 + kV; truncate it, or treat it as random`);
  }
  return { adverse: roundUp(oneKv(intensity, k), step), favourable: roundDown(oneKv(intensity, -k), step) };
}

const heldAt = (model: LoadModel, intensity: (load: number) => number): Load[] =>
  model.loads.map((load, i) => (isVariable(load) ? load : { ...load, intensity: constant(intensity(i)) }));

/**
 * The model to simulate for the index-th structure of a study. `random` (table 3.2.5) leaves it as it is. `fixed`
 * (table 3.2.4) builds the structure once, with the permanent loads of history `index`. `separate` (table 3.2.3) holds
 * them at their design values, which differ by target and so go into the effects.
 */
export function treatPermanent(
  model: LoadModel,
  settings: FactorSettings,
  index = 0,
  { seed = model.seed, stream }: { seed?: number; stream?: number } = {},
): LoadModel {
  if (settings.permanent === 'random') return model;
  if (settings.permanent === 'fixed') {
    const asBuilt = replayOf(planRun({ ...model, targets: [] }, seed, false, stream))(index, 0);
    return { ...model, loads: heldAt(model, (load) => asBuilt[load]) };
  }
  const design = model.loads.map((load) => (isVariable(load) ? undefined : designFactors(load, settings)));
  const targets = model.targets.map((target) => ({
    ...target,
    effects: target.effects.map(
      (effect, load) => effect * (design[load]?.[severitySign(target) * effect < 0 ? 'favourable' : 'adverse'] ?? 1),
    ),
  }));
  return { ...model, loads: heldAt(model, () => 1), targets };
}
