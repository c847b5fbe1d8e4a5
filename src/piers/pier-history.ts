// The time history of one pier, in f64. Twin: pier_history.wgsl with both hysteresis_*.wgsl, whose comments apply.
// Its state is in local variables and its rules are branches, because that is what runs fastest on a CPU.
import { BLOCK_STEPS, COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';

/** Numbers per step of a trace: displacement, force and travel. */
export const TRACED = 3;
const SIXTH = 1 / 6;

/** Runs the trial of this index, and writes its outcomes. */
export function pierHistory(
  hysteresis: Hysteresis,
  ground: Float32Array,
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
  const floor = Math.min(collapseForce, stiffness * yieldStretch);
  const kept = 1 - drag * SIXTH;

  let stretch = 0;
  let force = 0;
  let unloading = stiffness;
  let wear = 0;
  let load = 0;
  let travel = 0;
  let peakDisplacement = 0;
  let peakForce = 0;
  let aheadReach = yieldStretch;
  let aheadFalling = fallingIntercept;
  let aheadReloading = stiffness;
  let behindReach = yieldStretch;
  let behindFalling = fallingIntercept;
  let behindReloading = stiffness;
  let aheadStrength = stiffness * yieldStretch;
  let behindStrength = aheadStrength;
  let hasChanged = false;

  for (let step = 0; step < ground.length; step++) {
    const push = groundGain * ground[step];
    const change = kept * travel + (push - load) * SIXTH;
    load = push - drag * travel;
    stretch += change;
    force += unloading * change;

    if (isBilinear) {
      const centre = hardeningSlope * stretch;
      if (force > centre + hardeningIntercept) force = centre + hardeningIntercept;
      else if (force < centre - hardeningIntercept) force = centre - hardeningIntercept;
    } else {
      if (stretch > aheadReach) {
        aheadReach = stretch;
        aheadStrength = Math.min(
          hardeningIntercept + hardeningSlope * aheadReach,
          aheadFalling + fallingSlope * aheadReach,
        );
        hasChanged = true;
      } else if (-stretch > behindReach) {
        behindReach = -stretch;
        behindStrength = Math.min(
          hardeningIntercept + hardeningSlope * behindReach,
          behindFalling + fallingSlope * behindReach,
        );
        hasChanged = true;
      }
      const elastic = force;
      const most = aheadStrength - aheadReloading * (aheadReach - stretch);
      const least = behindReloading * (behindReach + stretch) - behindStrength;
      if (force > 0 ? force > most : force < least) {
        force = force > 0 ? Math.max(most, 0) : Math.min(least, 0);
        wear += force * Math.abs(elastic - force);
        hasChanged = true;
      }

      if (hasChanged && step % BLOCK_STEPS === BLOCK_STEPS - 1) {
        const loss = (lossPerWork * wear) / unloading;
        if (loss > 0) behindFalling -= loss;
        else aheadFalling += loss;
        wear = 0;
        hasChanged = false;
        aheadStrength = Math.min(
          hardeningIntercept + hardeningSlope * aheadReach,
          aheadFalling + fallingSlope * aheadReach,
        );
        behindStrength = Math.min(
          hardeningIntercept + hardeningSlope * behindReach,
          behindFalling + fallingSlope * behindReach,
        );
        const aheadTop = Math.max(aheadStrength, floor);
        const behindTop = Math.max(behindStrength, floor);
        const aheadPivot = (aheadTop + pivotForce) / (aheadReach + pivotStretch);
        unloading = Math.min(unloading, aheadPivot, (behindTop + pivotForce) / (behindReach + pivotStretch));
        aheadReloading = aheadTop / (aheadReach + behindReach - behindTop / unloading);
        behindReloading = behindTop / (aheadReach + behindReach - aheadTop / unloading);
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
    : Math.min(aheadFalling + fallingSlope * aheadReach, behindFalling + fallingSlope * behindReach);
  outcomes.set([peakDisplacement, peakForce, stretch - force / unloading, left - collapseForce], OUTCOMES * index);
}
