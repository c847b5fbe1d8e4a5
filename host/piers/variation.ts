// How a pier varies: through its materials and dimensions, through the paper's three inputs, or one property at a time.

import { InputError } from '../../src/base/errors.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import { fromStandardNormal } from '../../src/distributions/standard-normal.js';
import type { Oscillator } from '../../src/piers/oscillator.js';
import { keyFor, normalsOf, Purpose } from '../../src/sampling/normals.js';
import type { Pier } from './pier.js';

/** Table 2, and damping. */
export const MATERIALS = [
  'yieldStress',
  'modulus',
  'poisson',
  'thickness',
  'width',
  'height',
  'radius',
  'axialRatio',
  'damping',
] as const;
/** The inputs of the paper's eight runs. */
export const SHORTCUT = ['widthThickness', 'slenderness', 'damping'] as const;

export type Input = (typeof MATERIALS)[number] | (typeof SHORTCUT)[number];
/** Each input over its nominal value. */
export type Ratios<Names extends readonly Input[]> = Readonly<Record<Names[number], number>>;

export interface Variation {
  readonly inputs: Readonly<Record<Input, Distribution>>;
  /** Otherwise each input is divided by its mean, so that the given pier is the mean one. */
  readonly keepBias: boolean;
  /** What is taken to cause a change in the width-thickness and slenderness parameters. */
  readonly cause: 'material' | 'geometry';
}

/** Equations 1 to 4 in ratios. The area goes as width x thickness, and the extreme fibre as the width. */
export function withMaterials(pier: Pier, ratios: Ratios<typeof MATERIALS>): Pier {
  const { yieldStress, modulus, thickness, width, height, radius } = ratios;
  const [poisson, axialRatio] = [pier.poisson * ratios.poisson, pier.axialRatio * ratios.axialRatio];
  const strain = yieldStress / modulus;
  const inertia = width * thickness * radius ** 2;
  const force = ((yieldStress * inertia) / (width * height)) * ((1 - axialRatio) / (1 - pier.axialRatio));
  const plate = (1 - poisson ** 2) / (1 - pier.poisson ** 2);
  return {
    ...pier,
    axialRatio,
    widthThickness: pier.widthThickness * (width / thickness) * Math.sqrt(strain * plate),
    slenderness: pier.slenderness * (height / radius) * Math.sqrt(strain),
    yieldForce: pier.yieldForce * force,
    yieldDisplacement: (pier.yieldDisplacement * force * height ** 3) / (modulus * inertia),
    mass: pier.mass * ratios.axialRatio,
    damping: pier.damping * ratios.damping,
  };
}

/**
 * Both parameters go as the root of the yield stress, so by material their product scales force and displacement at
 * yield alike. By geometry, one comes from the thickness and the other from the height.
 */
export function withShortcut(pier: Pier, ratios: Ratios<typeof SHORTCUT>, cause: Variation['cause']): Pier {
  const { widthThickness, slenderness } = ratios;
  const product = widthThickness * slenderness;
  const [force, displacement] = cause === 'material' ? [product, product] : [1 / product, slenderness ** 2];
  return {
    ...pier,
    widthThickness: pier.widthThickness * widthThickness,
    slenderness: pier.slenderness * slenderness,
    yieldForce: pier.yieldForce * force,
    yieldDisplacement: pier.yieldDisplacement * displacement,
    damping: pier.damping * ratios.damping,
  };
}

function ratiosOf<Names extends readonly Input[]>(
  names: Names,
  { inputs, keepBias }: Variation,
  value: (input: Distribution, index: number) => number,
): Ratios<Names> {
  const entries = names.map((name, index) => {
    const ratio = value(inputs[name], index) / (keepBias ? 1 : inputs[name].mean);
    if (ratio > 0 && ratio < Infinity) return [name, ratio];
    throw new InputError(`variation.${name} gave a ratio of ${ratio}; choose a distribution that stays above zero`);
  });
  return Object.fromEntries(entries);
}

/** A pure function of the seed and the sample's number, so every pier and device has the same samples. */
export function sampleOf<Names extends readonly Input[]>(
  names: Names,
  variation: Variation,
  seed: number,
  sample: number,
) {
  const normals = normalsOf(keyFor(seed, Purpose.piers), sample, names.length, names.length);
  return ratiosOf(names, variation, (input, index) => fromStandardNormal(input, normals[index]));
}

/** Rosenblueth's points: every choice of mean +- sd, with equal weights (Table 6). */
export function twoPointRatios(variation: Variation): Ratios<typeof SHORTCUT>[] {
  return Array.from({ length: 2 ** SHORTCUT.length }, (_, corner) =>
    ratiosOf(SHORTCUT, variation, ({ mean, sd }, index) => mean + ((corner >> index) & 1 ? -sd : sd)),
  );
}

const scaling =
  (...keys: (keyof Oscillator)[]) =>
  (pier: Oscillator, by: number): Oscillator => {
    const changed = { ...pier, ...Object.fromEntries(keys.map((key) => [key, pier[key] * by])) };
    return { ...changed, maxForce: Math.max(changed.maxForce, changed.yieldForce) };
  };

/** Section 4.1. Two of force, displacement and stiffness at yield must move together; the top of the skeleton stays. */
export const SENSITIVITIES = {
  yieldDisplacement: scaling('yieldDisplacement'),
  yieldForce: scaling('yieldForce', 'yieldDisplacement'),
  stiffness: scaling('yieldForce'),
  mass: scaling('mass'),
  damping: scaling('damping'),
  maxDisplacement: scaling('maxDisplacement'),
  maxForce: scaling('maxForce'),
  alpha: scaling('alpha'),
  beta: scaling('beta'),
  degradingStiffness: scaling('degradingStiffness'),
};
export type Property = keyof typeof SENSITIVITIES;
export const PROPERTIES = Object.keys(SENSITIVITIES) as Property[];
