import { firstIndex } from '../../src/bisect.js';
import type { Engine } from '../../src/device/platform.js';
import { type Plan, replayOf } from '../../src/histories/plan.js';
import { type LoadModel, severitySign } from '../../src/model/model.js';
import { type Ordered, orderedBins, orderedSamples } from './ordered.js';
import { radixSort } from './radix-sort.js';
import { intervalRanks, rankOf } from './ranks.js';
import { shortest } from './shortest.js';
import type { Sample, Simulation } from './simulation.js';
import type { Tally } from './tally.js';

/** Remembers the answer for the last target asked about. Callers go target by target, and all would not fit. */
function lastOnly<T>(compute: (target: number) => T): (target: number) => T {
  let last: { target: number; answer: T } | undefined;
  return (target) => {
    if (last?.target !== target) last = { target, answer: compute(target) };
    return last.answer;
  };
}

/** The `count` indices whose severities are nearest to `severity`, nearest first, and in order where they tie. */
function nearest(severities: Float32Array, sorted: Float32Array, severity: number, count: number): number[] {
  let high = firstIndex(sorted.length, (i) => sorted[i] >= severity);
  let low = high;
  while (high - low < Math.min(count, sorted.length)) {
    if (high === sorted.length || (low > 0 && severity - sorted[low - 1] < sorted[high] - severity)) low--;
    else high++;
  }
  const [least, most] = [sorted[low], sorted[high - 1]];
  const inside: number[] = [];
  for (let i = 0; i < severities.length; i++) if (severities[i] >= least && severities[i] <= most) inside.push(i);
  return inside.sort((a, b) => Math.abs(severities[a] - severity) - Math.abs(severities[b] - severity)).slice(0, count);
}

/** Reads a tally as a finished simulation of the histories that it holds now. */
export function summarise(model: LoadModel, plan: Plan, tally: Tally, engine: Engine): Simulation {
  const { histories, histogram } = tally;
  const { targets } = plan;
  const kept = tally.kept.toSorted((a, b) => a.first - b.first);
  const keptBefore = [0];
  for (const { count } of kept) keptBefore.push(keptBefore[keptBefore.length - 1] + count);
  const signOf = (target: number) => severitySign(model.targets[target]);

  const keptSeverities = lastOnly((target) => {
    const severities = new Float32Array(keptBefore[kept.length]);
    const sign = signOf(target);
    let n = 0;
    for (const { values } of kept)
      for (let i = target; i < values.length; i += targets) severities[n++] = sign * values[i];
    return { severities, sorted: radixSort(severities.slice()) };
  });

  const binsOf = lastOnly((target) => histogram?.binsOf(target) ?? []);

  const ordered = lastOnly((target): Ordered => {
    if (!histogram) return orderedSamples(keptSeverities(target).sorted);
    if (signOf(target) > 0) return orderedBins(binsOf(target));
    return orderedBins(
      binsOf(target)
        .toReversed()
        .map(({ count, low, high }) => ({ count, low: -high, high: -low })),
    );
  });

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
      const { severities, sorted } = keptSeverities(target);
      const near = nearest(severities, sorted, Math.fround(signOf(target) * value), count).map((i) =>
        sampleAt(target, i),
      );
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
