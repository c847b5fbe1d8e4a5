// A steel box pier, by equations 1 to 7 of Kitahara and Itoh. In kN, m, t and s.

import { roundedTo } from '../../src/math/rounding.js';
import type { Oscillator } from '../../src/piers/oscillator.js';

export interface Pier {
  readonly widthThickness: number;
  readonly slenderness: number;
  /** Axial force over squash load. */
  readonly axialRatio: number;
  readonly poisson: number;
  readonly yieldForce: number;
  readonly yieldDisplacement: number;
  readonly mass: number;
  readonly damping: number;
  readonly alpha: number;
  readonly beta: number;
  readonly collapseStrength: number;
  /** As a share of the elastic stiffness, below 0. Equation 7 gives it otherwise. */
  readonly degradingRatio?: number;
  /** The same for the slope after yield, which equation 5 gives otherwise. */
  readonly hardeningRatio?: number;
}

/** Stresses are in kN/m2. */
export interface BoxSection {
  readonly flangeWidth: number;
  readonly thickness: number;
  /** Between the flange's stiffeners. */
  readonly panels: number;
  /** In the direction of shaking. */
  readonly depth: number;
  readonly area: number;
  readonly inertia: number;
  readonly height: number;
  readonly yieldStress: number;
  readonly modulus: number;
  readonly poisson: number;
  readonly axialRatio: number;
}

/** Equations 1 to 4. */
export function ofSection(section: BoxSection) {
  const { flangeWidth, thickness, panels, depth, area, inertia, height, yieldStress, modulus, poisson } = section;
  const strain = yieldStress / modulus;
  const buckling = 4 * panels ** 2;
  const yieldForce = ((yieldStress * inertia) / (depth / 2) / height) * (1 - section.axialRatio);
  return {
    widthThickness:
      (flangeWidth / thickness) * Math.sqrt((strain * 12 * (1 - poisson ** 2)) / (Math.PI ** 2 * buckling)),
    slenderness: ((2 * height) / Math.sqrt(inertia / area) / Math.PI) * Math.sqrt(strain),
    yieldForce,
    yieldDisplacement: (yieldForce * height ** 3) / (3 * modulus * inertia),
  };
}

/** Equations 5 to 7: the top of the skeleton, and where the strength has fallen to 95% of it. */
export function capacityOf({ widthThickness, slenderness, axialRatio, yieldForce, yieldDisplacement }: Pier) {
  const stockiness = widthThickness * Math.sqrt(slenderness);
  return {
    maxForce: yieldForce * Math.max(1, 0.101 / (widthThickness * slenderness) + 0.88),
    maxDisplacement: yieldDisplacement * (0.00759 * stockiness ** -3.5 + 2.59),
    displacement95: yieldDisplacement * (0.0147 * ((1 + axialRatio) * stockiness) ** -3.5 + 4.2),
  };
}

/** The falling branch is never steeper than this share of the elastic stiffness. Equation 7 can even lie before 6. */
export const STEEPEST_FALL = 0.5;

export function oscillatorOf(pier: Pier): Oscillator {
  const { mass, damping, yieldForce, yieldDisplacement, alpha, beta, collapseStrength, hardeningRatio } = pier;
  const { maxForce, maxDisplacement, displacement95 } = capacityOf(pier);
  const stiffness = yieldForce / yieldDisplacement;
  const fall = (0.05 * maxForce) / Math.max(0, displacement95 - maxDisplacement) / stiffness;
  const hardened = (ratio: number) => yieldForce + ratio * stiffness * (maxDisplacement - yieldDisplacement);
  return {
    ...{ mass, damping, yieldForce, yieldDisplacement, maxDisplacement, alpha, beta, collapseStrength },
    maxForce: hardeningRatio === undefined ? maxForce : hardened(hardeningRatio),
    degradingStiffness: stiffness * (pier.degradingRatio ?? -Math.min(fall, STEEPEST_FALL)),
  };
}

/** The paper gives the range of slenderness. The other two are those over which it applies the equations. */
const RANGES = { slenderness: [0.25, 0.5], widthThickness: [0.3, 0.6], axialRatio: [0, 0.3] } as const;

export function rangeWarnings(name: string, pier: Pier): string[] {
  const outside = Object.entries(RANGES).flatMap(([key, [least, most]]) => {
    const value = pier[key as keyof typeof RANGES];
    return value >= least && value <= most ? [] : [`${key} ${roundedTo(value, 3)} is outside ${least} to ${most}`];
  });
  return outside.length > 0 ? [`Pier ${name}: ${outside.join(', and ')}, so equations 5 to 7 are extrapolated.`] : [];
}
