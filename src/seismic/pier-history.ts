// The time history of one pier, in f64. Twin: pier_history.wgsl with both hysteresis_*.wgsl, whose comments apply.
// Its state is in local variables and its rules are branches, because that is what runs fastest on a CPU.
import { COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';

/** Numbers per step of a trace: displacement, force and travel. */
export const TRACED = 3;
const SIXTH = 1 / 6;

/** Runs the trial of this index, and writes its outcomes. */
export function pierHistory(
  hysteresis: Hysteresis,
  ground: ArrayLike<number>,
  coefficients: Float64Array,
  index: number,
  outcomes: Float64Array,
  trace?: Float64Array,
): void {
  const at = COEFFICIENTS * index;
  const groundGain = coefficients[at];
  const drag = coefficients[at + 1];
  const yieldStretch = coefficients[at + 2];
  const stiffness = coefficients[at + 3];
  const hardeningIntercept = coefficients[at + 4];
  const hardeningSlope = coefficients[at + 5];
  const fallingIntercept = coefficients[at + 6];
  const fallingSlope = coefficients[at + 7];
  const pivotStretch = coefficients[at + 8];
  const pivotForce = coefficients[at + 9];
  const lossPerWork = coefficients[at + 10];
  const collapseForce = coefficients[at + 11];
  const isBilinear = hysteresis === 'bilinear';
  const kept = 1 - drag * SIXTH;
  const strength = (reach: number, falling: number) => {
    const hardened = hardeningIntercept + hardeningSlope * reach;
    const fallen = falling + fallingSlope * reach;
    return hardened < fallen ? hardened : fallen;
  };
  const standing = (force: number) => (force > collapseForce ? force : collapseForce);

  let [stretch, force, unloading, twiceWork] = [0, 0, stiffness, 0];
  let [load, travel, peakDisplacement, peakForce] = [0, 0, 0, 0];
  let [aheadReach, aheadFalling, aheadReloading, aheadNext] = [yieldStretch, fallingIntercept, stiffness, stiffness];
  let [behindReach, behindFalling, behindReloading, behindNext] = [
    yieldStretch,
    fallingIntercept,
    stiffness,
    stiffness,
  ];

  for (let step = 0; step < ground.length; step++) {
    const push = groundGain * ground[step];
    const change = kept * travel + (push - load) * SIXTH;
    const before = force;
    load = push - drag * travel;
    stretch += change;
    force += unloading * change;

    if (isBilinear) {
      const centre = hardeningSlope * stretch;
      if (force > centre + hardeningIntercept) force = centre + hardeningIntercept;
      else if (force < centre - hardeningIntercept) force = centre - hardeningIntercept;
    } else {
      if (before <= 0) aheadReloading = aheadNext;
      if (before >= 0) behindReloading = behindNext;
      if (stretch > aheadReach) aheadReach = stretch;
      if (-stretch > behindReach) behindReach = -stretch;
      if (force > 0) {
        const most = strength(aheadReach, aheadFalling) - aheadReloading * (aheadReach - stretch);
        if (force > most) force = most > 0 ? most : 0;
      } else {
        const most = strength(behindReach, behindFalling) - behindReloading * (behindReach + stretch);
        if (-force > most) force = most > 0 ? -most : 0;
      }
      twiceWork += (before + force) * change;

      if ((step & 3) === 3) {
        const isAhead = force > 0;
        const top = standing(isAhead ? strength(aheadReach, aheadFalling) : strength(behindReach, behindFalling));
        const softened = (top + pivotForce) / ((isAhead ? aheadReach : behindReach) + pivotStretch);
        if (softened < unloading) unloading = softened;
        const recovery = force / unloading;
        const falling = fallingIntercept - lossPerWork * 0.5 * (twiceWork - force * recovery);
        if (isAhead) behindFalling = falling;
        else aheadFalling = falling;
        aheadNext = standing(strength(aheadReach, aheadFalling)) / (aheadReach - stretch + recovery);
        behindNext = standing(strength(behindReach, behindFalling)) / (behindReach + stretch - recovery);
      }
    }

    travel += load - force;
    const displacement = stretch - force * SIXTH;
    if (Math.abs(displacement) > peakDisplacement) peakDisplacement = Math.abs(displacement);
    if (Math.abs(force) > peakForce) peakForce = Math.abs(force);
    if (trace) {
      trace[TRACED * step] = displacement;
      trace[TRACED * step + 1] = force;
      trace[TRACED * step + 2] = travel;
    }
  }

  const left = isBilinear
    ? fallingIntercept + fallingSlope * (peakDisplacement + collapseForce * SIXTH)
    : Math.min(aheadFalling, behindFalling) + fallingSlope * Math.max(aheadReach, behindReach);
  outcomes.set([peakDisplacement, peakForce, stretch - force / unloading, left - collapseForce], OUTCOMES * index);
}
