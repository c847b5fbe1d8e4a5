import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openFile } from '../../../apps/disk/files.js';
import { piers as analysePiers } from '../../../apps/node/index.js';
import { nodePlatform } from '../../../apps/node/platform.js';
import { fragilityCurve } from '../../../host/piers/fragility.js';
import { momentsOf } from '../../../host/piers/moments.js';
import { ofSection, oscillatorOf } from '../../../host/piers/pier.js';
import { readPiers } from '../../../host/piers/read-piers.js';
import { studyPiers } from '../../../host/piers/study.js';
import { groundFor, historyOf, openSolver, responsesToCases } from '../../../host/piers/time-history.js';
import { MATERIALS, sampleOf, withMaterials } from '../../../host/piers/variation.js';
import { elasticPeak } from '../../../host/spectrum/spectrum.js';
import { normalCdf } from '../../../src/distributions/standard-normal.js';
import { memorySource } from '../../../src/input/source.js';
import { periodOf } from '../../../src/piers/oscillator.js';
import { scratch } from '../../support/cli.js';
import { platformWith } from '../../support/devices.js';
import { refusalOf } from '../../support/doors.js';

const HYSTERESES = ['trilinear', 'bilinear'];
const expectRatio = (value, wanted, tolerance) => expect(Math.abs(value / wanted - 1)).toBeLessThan(tolerance);

let study = {};
beforeAll(async () => {
  study = await readPiers(await openFile('examples/steel-piers/piers.yaml'));
});

const everyRun = () =>
  study.piers
    .map(oscillatorOf)
    .flatMap((oscillator) => study.motions.map((motion) => ({ oscillator, motion, period: periodOf(oscillator) })));

describe('the pier', () => {
  test('has the periods and skeletons of Tables 1 and 5', () => {
    const table = [
      ...[
        [0.38, 11.7, 3485],
        [0.69, 20.7, 1516],
        [1.02, 34.3, 928],
        [0.47, 8.5, 4047],
        [0.86, 21, 1869],
      ],
      ...[
        [1.26, 40.8, 1184],
        [0.53, 8.2, 4254],
        [0.96, 23.4, 2046],
        [1.41, 47.8, 1326],
      ],
    ];
    for (const [i, oscillator] of study.piers.map(oscillatorOf).entries()) {
      expect(periodOf(oscillator)).toBeCloseTo(table[i][0], 2);
      expectRatio(100 * oscillator.maxDisplacement, table[i][1], 0.007);
      expectRatio(oscillator.maxForce, table[i][2], 0.001);
    }
  });

  test('varies in ratios as equations 1 to 4 do on a whole section', () => {
    const section = ({
      yieldStress = 1,
      modulus = 1,
      poisson = 1,
      thickness = 1,
      width = 1,
      height = 1,
      radius = 1,
      axialRatio = 1,
    }) => ({
      ...{ flangeWidth: 2 * width, depth: 2 * width, thickness: 0.03 * thickness, panels: 3, height: 10 * height },
      ...{ area: 0.25 * width * thickness, inertia: 0.16 * width * thickness * radius ** 2 },
      ...{
        yieldStress: 235e3 * yieldStress,
        modulus: 206e6 * modulus,
        poisson: 0.3 * poisson,
        axialRatio: 0.15 * axialRatio,
      },
    });
    const nominal = ofSection(section({}));
    expect(Object.values(nominal)).toEqual(
      [0.394747, 0.268776, 3196, 0.032322].map((value) => expect.closeTo(value, 5)),
    );
    const ratios = sampleOf(MATERIALS, study.variation, 1, 0);
    const varied = withMaterials({ ...study.piers[0], ...nominal }, ratios);
    for (const [key, value] of Object.entries(ofSection(section(ratios)))) expectRatio(varied[key], value, 1e-12);
  });
});

describe.each(HYSTERESES)('a %s time history', (hysteresis) => {
  test('that stays elastic is the exact response', () => {
    for (const { oscillator, motion, period } of everyRun()) {
      const keys = ['yieldForce', 'yieldDisplacement', 'maxForce', 'maxDisplacement'];
      const strong = { ...oscillator, ...Object.fromEntries(keys.map((key) => [key, 100 * oscillator[key]])) };
      const { peakDisplacement, residualDisplacement } = historyOf(strong, hysteresis, groundFor(motion, period));
      expectRatio(peakDisplacement, elasticPeak(motion, period, 0.03).sd, 0.005);
      expect(residualDisplacement).toBeLessThan(1e-9);
    }
  });

  test('under a sudden push reaches the ductility that the balance of energy gives', () => {
    // An elastic, perfectly plastic spring under 0.8 of its yield force reaches 1 / (2 (1 - 0.8)).
    const oscillator = { ...oscillatorOf({ ...study.piers[0], hardeningRatio: 0 }), damping: 0, alpha: 1000 };
    const push = new Float32Array(4000).fill((-0.8 * oscillator.yieldForce) / oscillator.mass);
    const history = historyOf(oscillator, hysteresis, { step: 0.001, acceleration: push });
    expectRatio(history.peakDisplacement, 2.5 * oscillator.yieldDisplacement, 1e-3);
    expectRatio(history.residualDisplacement, 1.5 * oscillator.yieldDisplacement, 2e-3);
    expectRatio(history.peakForce, oscillator.yieldForce, 1e-9);
  });

  test('balances its energy within 1%, and moves by under 1% when the step is halved', () => {
    let compared = 0;
    for (const { oscillator, motion, period } of everyRun()) {
      const ground = groundFor(motion, period);
      const [coarse, fine] = [ground, groundFor(motion, period, ground.step / 2)].map((each) =>
        historyOf(oscillator, hysteresis, each),
      );
      expect(fine.collapsed).toBe(coarse.collapsed);
      if (coarse.collapsed) continue;
      expect(Math.abs(coarse.energyError)).toBeLessThan(0.01);
      expectRatio(fine.peakDisplacement, coarse.peakDisplacement, 0.01);
      expectRatio(fine.peakForce, coarse.peakForce, 0.01);
      compared++;
    }
    expect(compared).toBeGreaterThan(14);
  });

  test.each([
    ['llvmpipe', 200],
    ['swiftshader', 8],
  ])('on %s agrees with the CPU within 0.5% for 99% of samples', async (adapter, samples) => {
    const solvers = [
      await openSolver(platformWith(adapter), hysteresis, { backend: 'gpu' }),
      await openSolver(nodePlatform, hysteresis, { backend: 'cpu' }),
    ];
    const ratios = Array.from({ length: samples }, (_, sample) => sampleOf(MATERIALS, study.variation, 1, sample));
    const [gpu, cpu] = [[], []];
    const cases = study.piers.flatMap((pier) => {
      const trials = ratios.map((each) => ({ oscillator: oscillatorOf(withMaterials(pier, each)), scale: 1 }));
      return study.motions.map((motion) => ({ trials, ground: groundFor(motion, periodOf(oscillatorOf(pier))) }));
    });
    // A software adapter reads a few motions through another kind of buffer than many.
    for (const some of [cases, cases.slice(1, 5)])
      for await (const [, responses] of responsesToCases(some, solvers[0])) gpu.push(...responses);
    for await (const [, responses] of responsesToCases(cases, solvers[1])) cpu.push(...responses);
    expect(gpu.splice(18 * samples)).toEqual(gpu.slice(samples, 5 * samples));
    for (const solver of solvers) solver.close();
    const keys = ['peakDisplacement', 'peakForce', 'residualDisplacement'];
    const isClose = (a, b) =>
      keys.every((key) => Math.abs(a[key] - b[key]) < 0.005 * Math.max(b[key], b.peakDisplacement));
    const agreeing = gpu.filter(
      (own, i) => own.collapsed === cpu[i].collapsed && (own.collapsed || isClose(own, cpu[i])),
    );
    expect(agreeing.length).toBeGreaterThanOrEqual(0.99 * 18 * samples);
  });
});

test('the trilinear spring follows its skeleton, unloads toward its pivot and reloads toward its peak', () => {
  const oscillator = oscillatorOf(study.piers[4]);
  const { yieldForce, yieldDisplacement, maxForce, maxDisplacement, degradingStiffness, alpha } = oscillator;
  const { displacement, force } = historyOf(oscillator, 'trilinear', {
    step: 0.0005,
    acceleration: new Float32Array(1600).fill(-3000, 0, 1),
  });
  const turn = displacement.indexOf(Math.max(...displacement));
  expect(displacement[turn]).toBeGreaterThan(maxDisplacement);
  const hardening = (maxForce - yieldForce) / (maxDisplacement - yieldDisplacement);
  const skeleton = (u) =>
    Math.min(
      (u * yieldForce) / yieldDisplacement,
      yieldForce + hardening * (u - yieldDisplacement),
      maxForce + degradingStiffness * (u - maxDisplacement),
    );
  for (let i = 0; i <= turn; i++) expect(force[i]).toBeCloseTo(skeleton(displacement[i]), 6);
  const slope = (i) => (force[i + 1] - force[i]) / (displacement[i + 1] - displacement[i]);
  const unloading = (force[turn] + alpha * yieldForce) / (displacement[turn] + alpha * yieldDisplacement);
  expectRatio(slope(turn + 100), unloading, 1e-6);
  const unloaded = displacement[turn] - force[turn] / unloading;
  expectRatio(slope(force.findIndex((value) => value < 0) + 20), yieldForce / (unloaded + yieldDisplacement), 1e-6);
});

test("a COV's standard error is that of a normal sample, and a lognormal fragility is recovered", () => {
  const dampings = Array.from(
    { length: 20_000 },
    (_, sample) => sampleOf(['damping'], study.variation, 1, sample).damping,
  );
  const { cov, covError } = momentsOf(dampings, 'samples');
  expectRatio(covError, 0.1 * Math.sqrt((0.5 + 0.01) / 20_000), 0.06);
  expect(Math.abs(cov - 0.1)).toBeLessThan(5 * covError);
  const counts = [0.1, 0.5, 1, 2, 9].map((scale) => ({
    scale,
    runs: 1e6,
    reached: Math.round(1e6 * normalCdf(Math.log(scale / 1.2) / 0.3)),
  }));
  expect(fragilityCurve('yield', counts)).toMatchObject({
    median: expect.closeTo(1.2, 4),
    dispersion: expect.closeTo(0.3, 4),
  });
});

test('the study propagates Table 2, keeps collapse out of the moments, and reports', { tags: 'slow' }, async () => {
  const out = scratch();
  const { piers, warnings } = await analysePiers('examples/steel-piers/piers.yaml', { out });
  // An independent sampling of Table 2 gives these. The standard error of each is under 2% of it.
  const independent = { widthThickness: 0.064, slenderness: 0.064, yieldForce: 0.118, yieldDisplacement: 0.126 };
  for (const [key, cov] of Object.entries(independent)) expectRatio(piers[0].cov[key], cov, 5 * 0.02);
  const runs = piers.flatMap(({ motions }) => motions);
  for (const { twoPoint, threeInputs } of runs.filter((run) => run.threeInputs.collapsed === 0)) {
    expectRatio(twoPoint.peakForce.mean, threeInputs.peakForce.mean, 0.01);
  }
  const fallen = runs.find(({ nominal }) => nominal.collapsed);
  expect(fallen.nominal.peakDisplacement).toBeNull();
  expect(fallen.monteCarlo.collapsed).toBeGreaterThan(1000);
  expect(warnings.join('\n')).toMatch(/slenderness 0.65 is outside.*collapse/s);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).not.toMatch(/NaN|undefined/);
});

const PIER = { name: 'P', widthThickness: 0.4, slenderness: 0.3, yieldForce: 2000, yieldDisplacement: 0.03, mass: 400 };
const RECORD = `time,a (m/s2)\n${Array.from({ length: 41 }, (_, i) => `${i / 10},${Math.sin(i) / 10}`).join('\n')}`;
const written = (change) =>
  JSON.stringify({ piers: [PIER], motions: [{ record: 'a.csv' }], samples: 50, ...change }, null, 1);

test('a coarse record is subdivided, and an elastic pier has the COV of its closed form', async () => {
  const still = Object.fromEntries(MATERIALS.map((name) => [name, { dist: 'constant', value: 1 }]));
  const variation = { ...still, yieldStress: { dist: 'lognormal', mean: 1, cov: 0.1 } };
  const own = await readPiers(memorySource('piers.yaml', written({ variation }), { 'a.csv': RECORD }));
  const [{ period, motions }] = (await studyPiers(own, nodePlatform, { backend: 'cpu' })).piers;
  expect(motions[0].step).toBeLessThanOrEqual(period / 100);
  expectRatio(motions[0].monteCarlo.peakDisplacement.mean, elasticPeak(own.motions[0], period, 0.03).sd, 0.005);
  expect(motions[0].structuralFactor).toBeCloseTo(1, 9);
});

test.each([
  [{ piers: [{ ...PIER, mass: 4e6 }] }, /piers.json:\d+: piers\[0\].mass: .* units are t, kN and m/],
  [{ piers: [{ ...PIER, yieldForce: undefined }] }, /yieldForce: is missing; give it, or a section/],
  [{ motions: [{ spectrum: 'jra-2-2' }] }, /motions\[0\].spectrum: .*choose from jra-I-I/],
  [{ motions: [{ record: 'bare.csv' }] }, /bare.csv: .*give "units: UNIT" for this motion/],
  [{ variation: { height: { dist: 'normal', mean: 1, sd: 0.9 } } }, /variation.height gave a ratio/],
])('%j is refused', async (change, message) => {
  const cwd = scratch({ 'piers.json': written(change), 'a.csv': RECORD, 'bare.csv': RECORD.replace(' (m/s2)', '') });
  expect(await refusalOf(analysePiers(join(cwd, 'piers.json')))).toMatch(message);
});
