import type { Engine } from '../../src/device/platform.js';
import { type Plan, replayOf } from '../../src/histories/plan.js';
import { firstIndex } from '../../src/math/bisect.js';
import { type LoadModel, severitySign } from '../../src/model/model.js';
import { firstAnswer } from './bracket.js';
import { columnsOf } from './columns.js';
import { lastOnly } from './last-only.js';
import { type Ordered, orderedBins, orderedSamples, orderedSurvey } from './ordered.js';
import { Ranking } from './ranking.js';
import { intervalRanks, rankOf } from './ranks.js';
import { shortest } from './shortest.js';
import type { Sample, Simulation } from './simulation.js';
import { type Surveyed, survey } from './survey.js';
import type { Tally } from './tally.js';

/** Reads a tally as a finished simulation of the histories that it holds now. */
export function summarise(model: LoadModel, plan: Plan, tally: Tally, engine: Engine): Simulation {
  const { histories, histogram } = tally;
  const { targets } = plan;
  const kept = tally.kept.toSorted((a, b) => a.first - b.first);
  const keptBefore = [0];
  for (const { count } of kept) keptBefore.push(keptBefore[keptBefore.length - 1] + count);
  const signs = model.targets.map(severitySign);
  const signOf = (target: number) => signs[target];

  const columnOf = columnsOf(kept, signs);
  const rankingOf = lastOnly((target) => new Ranking(columnOf(target)));
  let surveyed: readonly Surveyed[] = [];
  const surveyOf = (target: number): Surveyed => surveyed[target] ?? { brackets: [] };

  const binsOf = lastOnly((target) => histogram?.binsOf(target) ?? []);

  const ordered = lastOnly((target): Ordered => {
    if (!histogram) return orderedSurvey(surveyOf(target), () => orderedSamples(rankingOf(target)));
    if (signOf(target) > 0) return orderedBins(binsOf(target));
    return orderedBins(
      binsOf(target)
        .toReversed()
        .map(({ count, low, high }) => ({ count, low: -high, high: -low })),
    );
  });

  const nearest = (target: number, severity: number, count: number) =>
    firstAnswer(surveyOf(target).brackets, (bracket) => bracket.nearest(severity, count)) ??
    rankingOf(target).nearest(severity, count);

  function sampleAt(target: number, index: number): Sample {
    const part = firstIndex(kept.length, (k) => keptBefore[k + 1] > index);
    const { first, values, steps } = kept[part];
    const row = index - keptBefore[part];
    return {
      history: first + row,
      step: steps[row * targets + target],
      value: shortest(values[row * targets + target]),
    };
  }

  const intervals = new Map<number, [number, number]>();
  return {
    model,
    histories,
    engine,
    seed: plan.seed,
    streamVersion: plan.streamVersion,
    anticipate(fractiles, neighbours) {
      if (!histogram) surveyed = survey(kept, signs, fractiles, neighbours);
    },
    moments(target) {
      const { mean, sd } = ordered(target).moments();
      return { mean: shortest(signOf(target) * mean), sd: shortest(sd) };
    },
    fractile(target, p) {
      const at = (rank: number) => ordered(target).at(Math.min(histories, Math.max(1, rank)));
      const valueAt = (rank: number) => shortest(signOf(target) * at(rank).severity);
      const ranks = intervals.get(p) ?? intervalRanks(p, histories);
      intervals.set(p, ranks);
      const [mild, severe] = ranks.map(valueAt);
      const { binning } = at(rankOf(p, histories));
      const ci = [Math.min(mild, severe), Math.max(mild, severe)] as const;
      return { p, value: valueAt(rankOf(p, histories)), ci, ...(binning && { binning }) };
    },
    exceedance: (target, value) => ordered(target).countAbove(Math.fround(signOf(target) * value)) / histories,
    samplesNear(target, value, count) {
      const near = nearest(target, Math.fround(signOf(target) * value), count).map((i) => sampleAt(target, i));
      if (!histogram) return near;
      // Far out in a tail, the first histories are too few, and the bins' witnesses are nearer.
      const witnesses = binsOf(target).flatMap(({ witness }) =>
        witness.history < tally.keeping.keptHistories ? [] : witness,
      );
      return [...near, ...witnesses]
        .sort((a, b) => Math.abs(a.value - value) - Math.abs(b.value - value))
        .slice(0, count)
        .map((sample) => ({ ...sample, value: shortest(sample.value) }));
    },
    intensitiesAt: replayOf(plan),
  };
}
