// What a reader must know of how a run was made.

import { percent, significant } from '../report/format.js';
import { historiesToBound } from './ranks.js';
import type { Fractile, Simulation } from './simulation.js';

/** The share of the sampling error from which the bins' own error is worth a warning. */
const NOTABLE_BINNING = 1 / 3;

export function runWarnings({ histories, precision, engine }: Simulation): string[] {
  const warnings: string[] = [];
  if (precision && !precision.met) {
    warnings.push(
      `The run stopped at its limit of ${histories} histories, short of the precision ${precision.tolerance}: its ` +
        `widest interval reaches ${significant(precision.reached, 2)} of a target's scale. Allow more histories.`,
    );
  }
  if (engine.backend === 'mixed')
    warnings.push('GPU and CPU backends shared this run, so its last digits may differ from a run on either.');
  return warnings;
}

function isCoarse({ value, ci, binning }: Fractile): boolean {
  const samplingError = (ci[1] - ci[0]) / (2 * 1.96);
  const rounding = 2 ** -23 * Math.abs(value);
  return binning !== undefined && binning.standardError > NOTABLE_BINNING * samplingError + rounding;
}

export function coarseBins(
  targets: readonly { section: string; effect: string; extreme: string; fractiles: readonly Fractile[] }[],
): string[] {
  const coarse = targets.filter(({ fractiles }) => fractiles.some(isCoarse));
  const fractile = coarse[0]?.fractiles.find(isCoarse);
  if (!fractile?.binning) return [];
  const { section, effect, extreme } = coarse[0];
  return [
    `The histogram's bins are coarse for ${coarse.length} of the targets: the ${percent(fractile.p)} fractile of ` +
      `${section} ${effect} ${extreme} may be off by ${significant(fractile.binning.worstError, 2)}. ` +
      'Raise --sample-memory until every extreme is kept.',
  ];
}

/** One warning for each fractile whose interval runs past the least or the most severe sample. */
export function tooFewHistories(histories: number, fractiles: readonly number[]): string[] {
  return fractiles
    .filter((p) => histories < historiesToBound(p))
    .map(
      (p) =>
        `${histories} histories are too few for the ${percent(p)} fractile: its interval is cut off at the outermost ` +
        `sample, and holds less than 95%. Run at least ${historiesToBound(p)}.`,
    );
}
