// The fractile that gives members the size that an existing design gives them: section 3.1 of the NILIM report.
import { severitySign } from '../../src/model/model.js';
import { percent } from '../report/format.js';
import { fromGumbelPaper, paperFractiles, toGumbelPaper } from '../simulate/gumbel-paper.js';
import { type Combination, designSeverity, envelopeOf } from './combination.js';
import { eachTarget } from './demand.js';
import type { Structure } from './structure.js';

const GRID_POINTS = 100;

/** The fractile at which the mean of (envelope - fractile) / scale is zero. */
export interface Matched {
  readonly fractile: number;
  /** Present where the design lies beyond the fractiles that the histories can bound. */
  readonly bound?: 'at least' | 'at most';
}

export interface Matching {
  /** Over every target, for a mean excess of `allowance` instead if one is given. */
  overall(allowance?: number): Matched;
  /** Over the targets that each governs, by name. One that governs none is left out. */
  readonly combinations: ReadonlyMap<string, Matched>;
}

export const matchedText = ({ fractile, bound }: Matched): string => `${bound ? `${bound} ` : ''}${percent(fractile)}`;

/** Three significant digits of the nearer tail. */
const tidy = (p: number) => Number(p.toFixed(2 - Math.floor(Math.log10(Math.min(p, 1 - p)))));

function zeroOf(excesses: Float64Array, grid: readonly number[]): Matched {
  const first = excesses.findIndex((excess) => excess < 0);
  if (first < 0) return { fractile: grid[grid.length - 1], bound: 'at least' };
  if (first === 0) return { fractile: grid[0], bound: 'at most' };
  const share = excesses[first - 1] / (excesses[first - 1] - excesses[first]);
  const variate = (1 - share) * toGumbelPaper(grid[first - 1]) + share * toGumbelPaper(grid[first]);
  return { fractile: tidy(fromGumbelPaper(variate)) };
}

export function matchingFractiles(structures: readonly Structure[], combinations: readonly Combination[]): Matching {
  const histories = Math.min(...structures.map(({ simulation }) => simulation.histories));
  const grid = paperFractiles(histories, GRID_POINTS).map(tidy);
  const overall = new Float64Array(grid.length);
  const targets = structures.reduce((count, { model }) => count + model.targets.length, 0);
  const governed = new Map<string, Float64Array>();
  eachTarget(structures, ({ model, simulation }, index) => {
    const target = model.targets[index];
    const { envelope, governing } = envelopeOf(combinations, model, target);
    // A target to which a designer applies no load has the same envelope in every table.
    if (model.loads.every((load, i) => designSeverity(load, target, target.effects[i]) === 0)) return;
    const own = governed.get(governing.name) ?? new Float64Array(grid.length);
    governed.set(governing.name, own);
    grid.forEach((p, i) => {
      const excess = (severitySign(target) * (envelope - simulation.fractile(index, p).value)) / target.scale;
      overall[i] += excess;
      own[i] += excess;
    });
  });
  return {
    overall: (allowance = 0) =>
      zeroOf(
        overall.map((sum) => sum / targets - allowance),
        grid,
      ),
    combinations: new Map([...governed].map(([name, excesses]) => [name, zeroOf(excesses, grid)])),
  };
}
