import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openFile } from '../../../apps/disk/files.js';
import { firstAnswer } from '../../../host/runs/bracket.js';
import { orderedSamples } from '../../../host/runs/ordered.js';
import { Ranking } from '../../../host/runs/ranking.js';
import { intervalRanks, rankOf } from '../../../host/runs/ranks.js';
import { summarise } from '../../../host/runs/summarise.js';
import { survey } from '../../../host/runs/survey.js';
import { Tally } from '../../../host/runs/tally.js';
import { simulationResult } from '../../../host/simulate/result.js';
import { planRun } from '../../../src/histories/plan.js';
import { readModel } from '../../../src/model/read-model.js';
import { threefry } from '../../../src/random/threefry.js';

const NEIGHBOURS = 20;
const gumbel = (u) => 1000 - 80 * Math.log(-Math.log(u));

/** A target's values, from a uniform number and the share of the run that has passed. */
const SHAPES = {
  smooth: gumbel,
  tied: (u) => Math.round(gumbel(u)),
  coarse: (u) => Math.round(4 * u),
  constant: () => 7,
  nearlyConstant: (u) => 1 + u * 2 ** -20,
  atom: (u) => (u < 0.7 ? 0 : gumbel(u)),
  skewed: (u) => u ** -0.5,
  wild: (u) => Math.tan(Math.PI * (u - 0.5)) ** 3,
  // Its spread overflows f32.
  vast: (u) => 6.6e38 * (u - 0.5),
  tiny: (u) => 1e-40 * u,
  infinite: (u) => (u < 0.001 ? -Infinity : u > 0.999 ? Infinity : u),
  zeros: (u) => Math.round(400 * (u - 0.5)),
  // The first histories mislead.
  drifting: (u, passed) => u + passed,
};

/** Batches of uneven size, and each target's severities. */
function runOf(shapes, signs, histories, seed) {
  const columns = shapes.map((shape, target) =>
    new Float32Array(histories).map((_, i) => {
      const [word] = threefry([i, target, 0, 0], [seed, 0, 0, 0]);
      return SHAPES[shape]((word + 0.5) / 2 ** 32, i / histories);
    }),
  );
  const kept = [];
  for (let first = 0, count = 1; first < histories; first += count) {
    count = Math.min(3 * count, histories - first);
    const values = new Float32Array(count * shapes.length);
    kept.push({
      first,
      count,
      values: values.map((_, i) => columns[i % shapes.length][first + Math.floor(i / shapes.length)]),
    });
  }
  return { kept, severities: columns.map((column, target) => column.map((value) => signs[target] * value)) };
}

const placesOf = (p, histories) =>
  [rankOf(p, histories), ...intervalRanks(p, histories)].map((rank) => Math.min(Math.max(rank, 1), histories) - 1);

describe('a survey', () => {
  test('says only what a full sort says', () => {
    const target = fc.tuple(fc.constantFrom(...Object.keys(SHAPES)), fc.constantFrom(1, -1));
    let answers = 0;
    const holds = (targets, histories, fractiles, seed) => {
      const [shapes, signs] = [0, 1].map((k) => targets.map((each) => each[k]));
      const { kept, severities } = runOf(shapes, signs, histories, seed);
      for (const [t, { moments, brackets }] of survey(kept, signs, fractiles, NEIGHBOURS).entries()) {
        const [sorted, whole] = [severities[t].toSorted(), new Ranking(severities[t])];
        if (moments) expect(moments).toEqual(orderedSamples(whole).moments());
        for (const bracket of brackets) {
          const known = [...sorted.keys()].filter((place) => bracket.at(place) !== undefined);
          expect(known.filter((place) => bracket.at(place) !== sorted[place])).toEqual([]);
          // From outside the bracket, over each of its ends, and through it.
          const ends = [known[0] ?? 0, known.at(-1) ?? 0];
          const places = ends.flatMap((end) => [-21, -20, -19, -1, 0, 1, 19, 20, 21].map((step) => end + step));
          for (const place of [...places, 0, known[known.length >> 1], histories - 1].filter((at) => at in sorted)) {
            const near = bracket.nearest(sorted[place], NEIGHBOURS);
            if (!near) continue;
            expect(near).toEqual(whole.nearest(sorted[place], NEIGHBOURS));
            answers++;
          }
        }
      }
    };
    const property = fc.property(
      fc.array(target, { minLength: 1, maxLength: 7 }),
      fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 3000, max: 15_000 })),
      fc.subarray([0.001, 0.05, 0.48, 0.5, 0.95, 0.999]),
      fc.nat(),
      holds,
    );
    fc.assert(property, { seed: 12, numRuns: 60 });
    expect(answers).toBeGreaterThan(500);
  });

  test('leaves nothing out for maxima and minima without large ties', () => {
    const [histories, fractiles] = [30_000, [0.001, 0.5, 0.95, 0.999]];
    const signs = [1, -1, 1, -1, -1];
    const { kept, severities } = runOf(['smooth', 'smooth', 'skewed', 'vast', 'tiny'], signs, histories, 1);
    const surveyed = survey(kept, signs, fractiles, NEIGHBOURS);
    expect(surveyed).toHaveLength(signs.length);
    for (const [t, { moments, brackets }] of surveyed.entries()) {
      const sorted = severities[t].toSorted();
      expect(moments).toBeDefined();
      for (const places of fractiles.map((p) => placesOf(p, histories))) {
        for (const place of places) expect(firstAnswer(brackets, (each) => each.at(place))).toBe(sorted[place]);
        expect(firstAnswer(brackets, (each) => each.nearest(sorted[places[0]], NEIGHBOURS))).toHaveLength(NEIGHBOURS);
      }
    }
  });

  test('changes nothing in a result, whichever targets it leaves out', async () => {
    const [shapes, histories, fractiles] = [Object.keys(SHAPES), 20_000, [0.001, 0.95, 0.999]];
    const bridge = await readModel(await openFile('examples/reference-bridge/model.yaml'));
    const model = { ...bridge, targets: bridge.targets.slice(0, shapes.length) };
    const tally = new Tally({ keptHistories: histories });
    const { kept } = runOf(shapes, Array(shapes.length).fill(1), histories, 2);
    for (const batch of kept.toReversed()) tally.add({ ...batch, steps: new Uint32Array(batch.values.length) });
    const simulation = () => summarise(model, planRun(model, 1, false), tally, { backend: 'cpu' });
    const whole = simulationResult({ ...simulation(), anticipate: undefined }, fractiles);
    expect(simulationResult(simulation(), fractiles)).toEqual(whole);
  });

  test('keeps nothing of a vast tie, and is not made for few histories or many fractiles', () => {
    const { kept } = runOf(['constant'], [1], 20_000, 1);
    expect(survey(kept, [1], [0.95], NEIGHBOURS)).toEqual([{ brackets: [] }]);
    expect(survey(kept, [1], [0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9], NEIGHBOURS)).toEqual([]);
    expect(survey(kept.slice(0, 4), [1], [0.95], NEIGHBOURS)).toEqual([]);
  });
});
