import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import type { Distribution } from './distribution.js';

export const normalPdf = (u: number): number => Math.exp(-0.5 * u * u) / Math.sqrt(2 * Math.PI);
export const normalCdf = (u: number): number => 0.5 * erfc(-u / Math.SQRT2);
export const normalQuantile = (p: number): number => 0 - Math.SQRT2 * erfcinv(2 * p);

/** The value of `variable` that is as probable as the standard normal value u. */
export function fromStandardNormal(variable: Distribution, u: number): number {
  return u > 0 ? variable.upperQuantile(normalCdf(-u)) : variable.quantile(normalCdf(u));
}

export function toStandardNormal(variable: Distribution, x: number): number {
  const below = variable.cdf(x);
  return below > 0.5 ? -normalQuantile(variable.survival(x)) : normalQuantile(below);
}
