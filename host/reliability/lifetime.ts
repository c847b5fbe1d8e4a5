// What a lifetime load effect adds to a reliability analysis: the failure probability by integration.

import { chanceBetween } from '../../src/distributions/derived.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import { fromStandardNormal } from '../../src/distributions/standard-normal.js';
import { evaluate } from '../../src/expression/evaluate.js';
import { bisect } from '../../src/math/bisect.js';
import { normalExpectation } from '../exact/expectation.js';
import { isLifetimeEffect, unseenTail } from '../exact/lifetime-effect.js';
import type { Problem } from './problem.js';

const TOLERANCE = 1e-4;
/** The standard normal values of the effect between which a change of sign is sought. */
const LEVELS = Array.from({ length: 81 }, (_, i) => (i - 40) / 4);

/** The chance that the effect takes a failing value. NaN if the limit state is undefined at one of the levels. */
function chanceOfFailing(effect: Distribution, levels: number[], margins: (values: number[]) => number[]): number {
  const found = margins(levels);
  if (found.some(Number.isNaN)) return Number.NaN;
  const fails = found.map((margin) => margin <= 0);
  const changes = levels.slice(1).flatMap((high, i) => {
    const hasChanged = (x: number) => margins([x])[0] <= 0 !== fails[i];
    return fails[i] === fails[i + 1] ? [] : [bisect(levels[i], high, hasChanged)];
  });
  const ends = [-Infinity, ...changes, Infinity];
  let chance = 0;
  for (let i = fails[0] ? 0 : 1; i + 1 < ends.length; i += 2) chance += chanceBetween(effect, ends[i], ends[i + 1]);
  return chance;
}

/** The integral of f_R (1 - F_Q) of Yamada et al., equation 6, for any limit state in the two variables. */
export function integratedPf(
  { variables, correlation, limitState }: Problem,
  effect: Distribution,
): number | undefined {
  const distributions = variables.map(({ distribution }) => distribution);
  const others = distributions.filter((distribution) => distribution !== effect && distribution.sd > 0);
  if (!('steps' in limitState) || others.length > 1 || correlation.some(([, , pearson]) => pearson)) return undefined;
  const levels = LEVELS.map((u) => fromStandardNormal(effect, u));
  const position = distributions.indexOf(effect);
  const pf = normalExpectation((u) => {
    const point = distributions.map((distribution) => fromStandardNormal(distribution, u));
    const margins = (values: number[]) =>
      evaluate(
        limitState,
        values.map((value) => point.with(position, value)),
      );
    return chanceOfFailing(effect, levels, margins);
  }, TOLERANCE);
  return Number.isNaN(pf) ? undefined : Math.min(pf, 1);
}

export function aboutLifetimeEffects(problem: Problem, pf: number, warnings: readonly string[]) {
  const effects = problem.variables.map(({ distribution }) => distribution).filter(isLifetimeEffect);
  if (effects.length === 0) return {};
  const integrated = integratedPf(problem, effects[0]);
  const unseen = new Set(effects.flatMap((effect) => unseenTail(effect, integrated ?? pf)));
  return { integratedPf: integrated, warnings: [...warnings, ...unseen] };
}
