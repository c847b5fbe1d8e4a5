import { firstIndex } from '../../src/bisect.js';
import type { Engine } from '../../src/device/platform.js';
import type { Batch } from '../../src/histories/batch.js';
import { type Plan, replayOf } from '../../src/histories/plan.js';
import { type LoadModel, severitySign } from '../../src/model/model.js';
import { type Ordered, orderedBins, orderedSamples } from './ordered.js';
import { Ranking } from './ranking.js';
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

/** So many targets' values share a cache line, so they are taken out of the batches together. */
const LINE_TARGETS = 16;
/** Few enough for their cache lines to last from one target to the next. */
const STRETCH_HISTORIES = 256;

/** The severities of successive targets from `first`, each in order of history. */
function severitiesOf(model: LoadModel, kept: readonly Batch[], histories: number, first: number): Float32Array[] {
  const stride = model.targets.length;
  const targets = model.targets.slice(first, first + LINE_TARGETS);
  const columns = targets.map(() => new Float32Array(histories));
  let done = 0;
  for (const { values, count } of kept) {
    for (let row = 0; row < count; row += STRETCH_HISTORIES) {
      const rows = Math.min(STRETCH_HISTORIES, count - row);
      for (let k = 0; k < targets.length; k++)
        copyColumn(values, row * stride + first + k, stride, severitySign(targets[k]), columns[k], done, done + rows);
      done += rows;
    }
  }
  return columns;
}

function copyColumn(
  values: Float32Array,
  at: number,
  stride: number,
  sign: number,
  out: Float32Array,
  from: number,
  to: number,
) {
  for (let n = from, i = at; n < to; n++, i += stride) out[n] = sign * values[i];
}

/** Reads a tally as a finished simulation of the histories that it holds now. */
export function summarise(model: LoadModel, plan: Plan, tally: Tally, engine: Engine): Simulation {
  const { histories, histogram } = tally;
  const { targets } = plan;
  const kept = tally.kept.toSorted((a, b) => a.first - b.first);
  const keptBefore = [0];
  for (const { count } of kept) keptBefore.push(keptBefore[keptBefore.length - 1] + count);
  const signOf = (target: number) => severitySign(model.targets[target]);

  const lineOf = lastOnly((first) => severitiesOf(model, kept, keptBefore[kept.length], first));
  const rankingOf = lastOnly((target) => new Ranking(lineOf(target - (target % LINE_TARGETS))[target % LINE_TARGETS]));

  const binsOf = lastOnly((target) => histogram?.binsOf(target) ?? []);

  const ordered = lastOnly((target): Ordered => {
    if (!histogram) return orderedSamples(rankingOf(target));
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
      const near = rankingOf(target)
        .nearest(Math.fround(signOf(target) * value), count)
        .map((i) => sampleAt(target, i));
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
