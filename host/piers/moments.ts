import { sum } from '../../src/math/vector.js';
import type { Response } from '../../src/piers/oscillator.js';

export interface Moments {
  readonly mean: number;
  readonly sd: number;
  readonly cov: number;
  /** The standard error of a COV that comes from random samples. */
  readonly covError?: number;
}

export const QUANTITIES = ['peakDisplacement', 'peakForce', 'residualDisplacement'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** The moments are those of the runs that did not collapse, and null if there are fewer than two. */
export interface Scatter extends Readonly<Record<Quantity, Moments | null>> {
  readonly runs: number;
  readonly collapsed: number;
}

/** `points` are the whole of a distribution with equal weights, as Rosenblueth's are (equation 8). */
export function momentsOf(values: readonly number[], kind: 'points' | 'samples'): Moments | null {
  const { length } = values;
  if (length < 2) return null;
  const mean = sum(values) / length;
  const central = (order: number) => sum(values.map((value) => (value - mean) ** order)) / length;
  const variance = central(2);
  const sd = Math.sqrt(kind === 'points' ? variance : (variance * length) / (length - 1));
  const cov = sd && sd / mean;
  if (kind === 'points') return { mean, sd, cov };
  // By the delta method.
  const relative = (central(4) / variance ** 2 - 1) / 4 - central(3) / (variance * mean) + cov ** 2;
  return { mean, sd, cov, covError: cov && cov * Math.sqrt(Math.max(0, relative) / length) };
}

export function scatterOf(responses: readonly Response[], kind: 'points' | 'samples'): Scatter {
  const standing = responses.filter(({ collapsed }) => !collapsed);
  const [peakDisplacement, peakForce, residualDisplacement] = QUANTITIES.map((quantity) =>
    momentsOf(
      standing.map((response) => response[quantity]),
      kind,
    ),
  );
  const runs = responses.length;
  return { runs, collapsed: runs - standing.length, peakDisplacement, peakForce, residualDisplacement };
}
