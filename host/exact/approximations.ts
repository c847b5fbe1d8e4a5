// The two classical approximations to the lifetime maximum of combined loads.
import type { LoadModel } from '../../src/model/model.js';
import { leadersOf } from './companions.js';
import { type Curve, type Effects, largestOf, largestOverTime, mixture, type Weighted, ZERO } from './curves.js';

const shareOf = (occasions: readonly { share: number }[]) => occasions.reduce((sum, { share }) => sum + share, 0);

/**
 * Wen's load coincidence method (1977): F(r) = exp(-T sum of rate x P(sum > r)), over each load acting alone, each pair
 * coinciding, and so on. A coincidence begins when one of its loads arrives, so the terms are gathered here by that
 * load, with the others as it finds them. That takes in coincidences of every order at the cost of one sum a load.
 */
export function wenMaximum(model: LoadModel, effects: Effects): Curve {
  const leaders = leadersOf(model, effects);
  const arrivals: Weighted = leaders.flatMap(({ load, occasions }) =>
    occasions.map(({ share, pulse, companions }) => {
      return [effects.sum(pulse, companions), share * Math.max(1, model.steps / load.duration)] as const;
    }),
  );
  const byArrivals: Curve = (x) => 0 - Math.expm1(-arrivals.reduce((sum, [curve, count]) => sum + count * curve(x), 0));

  // The formula leaves a chance that nothing arrives. The effect is then zero, or that of a load that is always on.
  const steady = leaders.find(({ occasions }) => shareOf(occasions) > 1 - 1e-9);
  const atStart = mixture(steady?.occasions.map((o) => [effects.sum(o.pulse, o.companions), o.share]) ?? []);
  const variablePart = largestOf([
    [byArrivals, 1],
    [atStart, 1],
  ]);
  return effects.sum(effects.permanent(), variablePart);
}

/**
 * Turkstra's rule: each load in turn takes its lifetime maximum, and the others their values at a point in time.
 * The most severe of these cases governs at each level.
 */
export function turkstraMaximum(model: LoadModel, effects: Effects): Curve {
  const permanent = effects.permanent();
  const cases = leadersOf(model, effects).map(({ load, occasions }) => {
    const pulses = occasions.map(({ pulse, share }) => [pulse, share] as const);
    const idle = 1 - shareOf(occasions);
    const own = largestOverTime(load, mixture([...pulses, [ZERO, idle > 1e-9 ? idle : 0]]), model.steps);
    const others = mixture(occasions.map(({ companions, share }) => [companions, share]));
    return effects.sum(permanent, effects.sum(own, others));
  });
  return cases.length === 0 ? permanent : (x) => Math.max(...cases.map((curve) => curve(x)));
}
