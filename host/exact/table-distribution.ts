// A hazard table as a `Distribution`. Its corners are rounded by cubics, since FORM needs a continuous density.

import { withNumericalMoments } from '../../src/distributions/derived.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import { bisect, firstIndex } from '../../src/math/bisect.js';
import { allowedError, type HazardTable } from './hazard-table.js';

/** The slopes at the two ends of each cell. A corner sharper than the tolerance explains is real, and is kept. */
function endSlopes({ values, hazards }: HazardTable, tolerance: number): [number, number][] {
  const widths = values.slice(1).map((value, i) => value - values[i]);
  const chords = widths.map((width, i) => (hazards[i + 1] - hazards[i]) / width);
  const toward = (cell: number, other: number) => {
    const [own, next] = [chords[cell], chords[other]];
    const bend = Math.abs(own - next) * Math.max(widths[cell], widths[other]);
    const isSmooth = own * next > 0 && bend < 32 * allowedError(hazards[Math.max(cell, other)], tolerance);
    // A harmonic mean is at most twice either slope, which keeps the cubic monotone (Fritsch and Butland).
    return isSmooth ? (2 * own * next) / (own + next) : own;
  };
  return Array.from(chords, (_, cell) => [toward(cell, cell - 1), toward(cell, cell + 1)]);
}

/** The distribution of `sign` times the tabulated variable. */
export function tableDistribution(family: string, table: HazardTable, tolerance: number, sign: 1 | -1): Distribution {
  const { values, hazards } = table;
  const last = values.length - 1;
  const slopes = endSlopes(table, tolerance);
  const inCell = (cell: number, x: number) => {
    const width = values[cell + 1] - values[cell];
    const chord = (hazards[cell + 1] - hazards[cell]) / width;
    const t = (x - values[cell]) / width;
    const [left, right] = [slopes[cell][0] - chord, slopes[cell][1] - chord];
    return {
      hazard: hazards[cell] + width * t * (chord + (1 - t) * (left * (1 - t) - right * t)),
      slope: chord + left * (1 - t) * (1 - 3 * t) + right * t * (3 * t - 2),
    };
  };
  const at = (x: number) => {
    const cell = firstIndex(values.length, (i) => values[i] > x) - 1;
    return cell < 0 || cell === last ? { hazard: cell < 0 ? 0 : Infinity, slope: 0 } : inCell(cell, x);
  };
  const valueAt = (hazard: number) => {
    const cell = firstIndex(values.length, (i) => hazards[i] >= hazard) - 1;
    if (cell < 0 || cell === last) return sign * values[Math.max(cell, 0)];
    return sign * bisect(values[cell], values[cell + 1], (x) => inCell(cell, x).hazard >= hazard);
  };

  const severe = { chance: (x: number) => Math.exp(-at(sign * x).hazard), value: (q: number) => valueAt(-Math.log(q)) };
  const mild = {
    chance: (x: number) => 0 - Math.expm1(-at(sign * x).hazard),
    value: (p: number) => valueAt(-Math.log1p(-p)),
  };
  const [lower, upper] = sign > 0 ? [mild, severe] : [severe, mild];
  return withNumericalMoments({
    family,
    pdf: (x) => at(sign * x).slope * severe.chance(x),
    cdf: lower.chance,
    survival: upper.chance,
    quantile: lower.value,
    upperQuantile: upper.value,
  });
}
