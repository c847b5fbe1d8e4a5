// The algebra of load effects. A curve gives P(severity > x), and is only tabulated where a convolution needs it.

import { remembered } from '../../src/base/remembered.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import { isVariable, type Load, severitySign, type Target, type VariableLoad } from '../../src/model/model.js';
import { type HazardTable, type Resolution, survivalAt, survivalOfSum, tabulate } from './hazard-table.js';

/** `held` is the severity, by month, of a pulse on which the curve is conditional. */
export type Curve = (x: number, held?: readonly number[]) => number;

export const ZERO: Curve = (x) => (x < 0 ? 1 : 0);

/** Curves with a number each: a chance, a rate or a count. */
export type Weighted = readonly (readonly [curve: Curve, weight: number])[];

/** Adds up the weights of equal curves. */
function gathered(parts: Weighted): Weighted {
  const weights = new Map<Curve, number>();
  for (const [curve, weight] of parts) if (weight > 0) weights.set(curve, (weights.get(curve) ?? 0) + weight);
  return [...weights];
}

/** One of several, with chances in proportion to the weights. */
export function mixture(choices: Weighted): Curve {
  const parts = gathered(choices);
  if (parts.length <= 1) return parts[0]?.[0] ?? ZERO;
  const total = parts.reduce((sum, [, weight]) => sum + weight, 0);
  return (x, held) => parts.reduce((sum, [curve, weight]) => sum + weight * curve(x, held), 0) / total;
}

/** The largest of independent variables, each repeated as many times as its weight. */
export function largestOf(repeats: Weighted): Curve {
  const parts = gathered(repeats);
  if (parts.length === 1 && (parts[0][1] === 1 || parts[0][0] === ZERO)) return parts[0][0];
  return (x, held) =>
    0 - Math.expm1(parts.reduce((sum, [curve, count]) => sum + count * Math.log1p(-Math.min(curve(x, held), 1)), 0));
}

/** The largest value that a load takes alone in so many steps, from its distribution at a point in time. */
export function largestOverTime({ process, duration }: VariableLoad, pointInTime: Curve, steps: number): Curve {
  if (process === 'pulse') return largestOf([[pointInTime, Math.ceil(steps / duration)]]);
  const renewed: Curve = (x) => pointInTime(x) / duration;
  return largestOf([
    [pointInTime, 1],
    [renewed, steps - 1],
  ]);
}

/** A load's intensity in a month from January, or null out of season. */
export const intensityIn = (load: Load, month: number): Distribution | null =>
  isVariable(load) && load.months ? load.months[month] : load.intensity;

const sizeOf = (intensity: Distribution) =>
  Math.max(Math.abs(intensity.quantile(1e-3)), Math.abs(intensity.upperQuantile(1e-3))) || 1;

/** Every target scales the same few tables. */
const intensityTables = new WeakMap<Distribution, Map<string, HazardTable>>();

function intensityTable(intensity: Distribution, upward: number, tolerance: number): HazardTable {
  const survival = (x: number) => upward * intensity.survival(x) + (1 - upward) * intensity.cdf(-x);
  const tables = remembered(intensityTables, intensity, () => new Map<string, HazardTable>());
  return remembered(tables, `${upward} ${tolerance}`, () => tabulate(survival, { size: sizeOf(intensity), tolerance }));
}

/** The loads' effects on one target, as severities, and the means to add them. */
export class Effects {
  /** The severity of a unit intensity of each load. */
  readonly weights: readonly number[];
  readonly resolution: Resolution;
  private readonly tables = new Map<Curve, HazardTable>();
  private readonly pulses = new Map<Load, Map<Distribution, Curve>>();

  constructor(
    readonly loads: readonly Load[],
    target: Target,
    tolerance: number,
  ) {
    this.weights = target.effects.map((effect) => severitySign(target) * effect);
    const sizes = loads.map((load, i) => {
      const intensities = (isVariable(load) && load.months) || [load.intensity];
      return Math.abs(this.weights[i]) * Math.max(...intensities.map((each) => (each ? sizeOf(each) : 0)));
    });
    this.resolution = { size: sizes.reduce((sum, size) => sum + size, 0) || 1, tolerance };
  }

  /** The effect of a load while it acts. */
  pulse(index: number, month: number): Curve {
    const load = this.loads[index];
    const weight = this.weights[index];
    const intensity = intensityIn(load, month);
    if (!intensity || weight === 0) return ZERO;
    const known = remembered(this.pulses, load, () => new Map<Distribution, Curve>());
    return remembered(known, intensity, () => {
      const upward = isVariable(load) && load.reversible ? 0.5 : Number(weight > 0);
      const { values, hazards } = intensityTable(intensity, upward, this.resolution.tolerance);
      return this.curveOf({ values: values.map((value) => value * Math.abs(weight)), hazards });
    });
  }

  /** The sum of two independent effects. */
  sum(a: Curve, b: Curve): Curve {
    if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
    const [first, second] = [this.table(a), this.table(b)];
    // Tables share their nodes, so a sum that is used twice is asked for the same values again.
    const known = new Map<number, number>();
    return (x) => remembered(known, x, () => survivalOfSum(first, second, x));
  }

  /** The sum of the permanent loads' effects. */
  permanent(): Curve {
    return this.loads.reduce((total, load, i) => (isVariable(load) ? total : this.sum(total, this.pulse(i, 0))), ZERO);
  }

  /** The same curve, made cheap to evaluate at any value. */
  tabulated(curve: Curve): Curve {
    return curve === ZERO ? ZERO : this.curveOf(this.table(curve));
  }

  private table(curve: Curve): HazardTable {
    return remembered(this.tables, curve, () => tabulate(curve, this.resolution));
  }

  private curveOf(table: HazardTable): Curve {
    const curve: Curve = (x) => survivalAt(table, x);
    this.tables.set(curve, table);
    return curve;
  }
}
