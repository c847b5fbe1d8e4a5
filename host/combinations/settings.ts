import { InputError } from '../../src/base/errors.js';
import { normalQuantile } from '../../src/distributions/standard-normal.js';
import { DEFAULT_BAND } from '../simulate/band.js';

export const PERMANENT_TREATMENTS = ['random', 'fixed', 'separate'] as const;
export type PermanentTreatment = (typeof PERMANENT_TREATMENTS)[number];

/** Holds the targets in whose design situation all these loads take part to a fractile of their own. */
export interface FractileRule {
  readonly loads: readonly string[];
  readonly fractile: number;
}

export interface FactorSettings {
  readonly fractile: number;
  readonly fractileFor: readonly FractileRule[];
  /** Half the band's width, as a share of the fractile's value. */
  readonly band: number;
  /** The most samples that a target's band keeps. */
  readonly maxSamples: number;
  readonly maxCombinations: number;
  /** Factors are whole multiples of this. */
  readonly step: number;
  readonly permanent: PermanentTreatment;
  /** The k of 1 +- kV. By default, the standard normal value of the fractile. */
  readonly k: number;
}

export const DEFAULT_SETTINGS = {
  ...DEFAULT_BAND,
  fractile: 0.95,
  fractileFor: [],
  maxCombinations: 12,
  step: 0.01,
  permanent: 'random',
} as const;

export const SETTING_LIMITS = { combinations: 100, samples: 100_000, finestStep: 1e-6 } as const;

/** Fills in the defaults, and refuses what is out of range. */
export function factorSettings(given: Partial<FactorSettings> = {}): FactorSettings {
  const {
    fractile = DEFAULT_SETTINGS.fractile,
    fractileFor = DEFAULT_SETTINGS.fractileFor,
    band = DEFAULT_SETTINGS.band,
    maxSamples = DEFAULT_SETTINGS.maxSamples,
    maxCombinations = DEFAULT_SETTINGS.maxCombinations,
    step = DEFAULT_SETTINGS.step,
    permanent = DEFAULT_SETTINGS.permanent,
    k = Math.max(0, normalQuantile(fractile)),
  } = given;
  const check = (name: string, value: number | string, isValid: boolean, expected: string) => {
    if (!isValid) throw new InputError(`${name} is ${value}; give ${expected}`);
  };
  const checkCount = (name: string, value: number, most: number) =>
    check(name, value, Number.isInteger(value) && value >= 1 && value <= most, `a whole number from 1 to ${most}`);

  for (const p of [fractile, ...fractileFor.map((rule) => rule.fractile)]) {
    check('fractile', p, p > 0 && p < 1, 'a probability between 0 and 1');
  }
  check('band', band, band >= 0, 'a share of the fractile, such as 0.1');
  checkCount('maxSamples', maxSamples, SETTING_LIMITS.samples);
  checkCount('maxCombinations', maxCombinations, SETTING_LIMITS.combinations);
  check('step', step, step >= SETTING_LIMITS.finestStep && step <= 1, `${SETTING_LIMITS.finestStep} to 1`);
  check('permanent', permanent, PERMANENT_TREATMENTS.includes(permanent), PERMANENT_TREATMENTS.join(' or '));
  check('k', k, k >= 0 && Number.isFinite(k), 'a number from 0 up');
  return { fractile, fractileFor, band, maxSamples, maxCombinations, step, permanent, k };
}
