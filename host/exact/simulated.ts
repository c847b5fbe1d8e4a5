// A simulated lifetime extreme as a smooth distribution, which FORM can differentiate.
import type { Distribution } from '../../src/distributions/distribution.js';
import { constant } from '../../src/distributions/families.js';
import { normalCdf, normalQuantile } from '../../src/distributions/standard-normal.js';
import { severitySign } from '../../src/model/model.js';
import type { Simulation } from '../runs/simulation.js';
import { LAST_HAZARD } from './hazard-table.js';
import { tableDistribution } from './table-distribution.js';

/** The samples beyond the last knot, which fix its chance to a fifth. */
export const TAIL_SAMPLES = 25;
/** In standard normal units. Closer knots would put the noise of the sample into the density. */
const KNOT_SPACING = 0.4;
/** The knots whose slope the tail continues. */
const TAIL_KNOTS = 3;
/** The width given to an atom, as a share of the target's scale. The samples are f32. */
const ATOM_WIDTH = 1e-5;

/** A curve through the sample's fractiles, continued past the last by an exponential tail. */
export function simulatedDistribution(simulation: Simulation, index: number): Distribution {
  const { histories, model } = simulation;
  const target = model.targets[index];
  const sign = severitySign(target);
  const width = ATOM_WIDTH * target.scale;
  const severityAt = (p: number) => sign * simulation.fractile(index, p).value;
  const hazardAt = (severity: number) =>
    Math.min(LAST_HAZARD, -Math.log(simulation.exceedance(index, sign * severity)));
  const least = severityAt(0.5 / histories);
  if (severityAt(1 - 0.5 / histories) - least <= width) return constant(sign * least);

  const values = [least - 2 * width];
  const hazards = [0];
  const add = (value: number, hazard: number) => {
    if (value <= values[values.length - 1] || hazards[hazards.length - 1] >= LAST_HAZARD) return;
    values.push(value);
    hazards.push(hazard);
  };
  const reach = -normalQuantile(TAIL_SAMPLES / histories);
  const cells = Math.ceil((2 * reach) / KNOT_SPACING);
  for (let knot = 0; knot <= cells; knot++) {
    const severity = severityAt(normalCdf(reach * ((2 * knot) / cells - 1)));
    const [before, after] = [hazardAt(severity - width), hazardAt(severity + width)];
    if (after - before > 0.1 * after) add(severity - width, before);
    add(severity + width, after);
  }
  const [from, to] = [Math.max(0, values.length - TAIL_KNOTS), values.length - 1];
  const scale = (values[to] - values[from]) / (hazards[to] - hazards[from]);
  add(values[to] + scale * (LAST_HAZARD - hazards[to]), LAST_HAZARD);

  const table = { values: Float64Array.from(values), hazards: Float64Array.from(hazards) };
  return tableDistribution(`lifetime ${target.extreme}`, table, Infinity, sign);
}
