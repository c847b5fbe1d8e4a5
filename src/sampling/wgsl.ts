// The text of the sampler's kernels, which needs no device.
import fold from '../../shaders/sampling/fold.wgsl';
import limitState from '../../shaders/sampling/limit_state.wgsl';
import normals from '../../shaders/sampling/normals.wgsl';
import sample from '../../shaders/sampling/sample.wgsl';
import tally from '../../shaders/sampling/tally.wgsl';
import grid from '../../shaders/shared/grid.wgsl';
import threefry from '../../shaders/shared/threefry.wgsl';
import { specialise } from '../device/specialise.js';
import { formulaWgsl } from '../expression/wgsl.js';
import { NODES_PER_UNIT, type SamplingPlan } from './plan.js';

/** The tallies that a batch is folded into. */
export const FOLDED = 256;

export const foldWgsl = (): string => specialise({ FOLDED }, grid, tally, fold);

export const groupsOf = ({ dimension }: SamplingPlan) => Math.ceil(dimension / 4);

/** Points are drawn, or else given by the host. Choosing at run time would cost every sample 8% on llvmpipe. */
export function samplerWgsl(plan: SamplingPlan, points: 'drawn' | 'given' = 'drawn'): string {
  const tabled = plan.tables.flatMap((table, coordinate) => (table ? [coordinate] : []));
  const variable = (coordinate: number) => {
    const z = `z[${coordinate >> 2}].${'xyzw'[coordinate & 3]}`;
    return plan.tables[coordinate] ? `looked_up(${tabled.indexOf(coordinate)}u, ${z})` : z;
  };
  const constants = {
    DIMENSION: plan.dimension,
    GROUPS: groupsOf(plan),
    COMPONENTS: plan.mixture.length,
    GIVEN: points === 'given',
    WEIGHTED: plan.mixture.length > 0,
    CORRELATED: plan.factor !== undefined,
    COUNTS_SURVIVAL: plan.countsSurvival,
    NODES_PER_UNIT,
    TABLE_NODES: plan.tables.find(Boolean)?.length ?? 3,
  };
  const generated = `fn limit_state(z: Point) -> Outcome {\n${formulaWgsl(plan.formula, variable)}}\n`;
  return specialise(constants, grid, threefry, normals, limitState, tally, sample, generated);
}
