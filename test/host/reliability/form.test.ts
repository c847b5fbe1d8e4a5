import fc from 'fast-check';
import { expect, test } from 'vitest';
import { form } from '../../../host/reliability/form.js';
import { functionLimitState } from '../../../host/reliability/problem.js';
import { constant, normal } from '../../../src/distributions/families.js';
import { fromMoments } from '../../../src/distributions/from-moments.js';

const { lognormal } = fromMoments;

function functionProblem(distributions, margin, correlation = []) {
  const variables = Object.entries(distributions).map(([name, distribution]) => ({ name, distribution }));
  return { variables, correlation, limitState: functionLimitState(variables, margin) };
}

test('a function of correlated lognormals has its closed-form beta, whatever its units', async () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const cases = fc.tuple(between(0.3, 6), between(0.05, 0.5), between(0.05, 0.5), between(-0.5, 0.8), between(-9, 9));
  await fc.assert(
    fc.asyncProperty(cases, async ([ratio, covR, covS, rho, exponent]) => {
      const unit = 10 ** exponent;
      const variables = { R: lognormal(ratio * unit, ratio * unit * covR), S: lognormal(unit, unit * covS) };
      const { beta } = await form(functionProblem(variables, ({ R, S }) => R - S, [['R', 'S', rho]]));
      const [varR, varS] = [Math.log1p(covR ** 2), Math.log1p(covS ** 2)];
      const sd = Math.sqrt(varR + varS - 2 * Math.log1p(rho * covR * covS));
      expect(beta).toBeCloseTo((Math.log(ratio) - varR / 2 + varS / 2) / sd, 4);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a resistance has a negative alpha, and what cannot matter has none', async () => {
  const variables = { R: normal(20, 2), idle: normal(1, 1), S: normal(10, 3), one: constant(1) };
  const { beta, alpha, designPoint } = await form(functionProblem(variables, ({ R, S, one }) => R - one * S));
  expect(beta).toBeCloseTo(2.773501, 6);
  expect(alpha).toEqual({ R: expect.closeTo(-2 / 13 ** 0.5, 6), idle: 0, S: expect.closeTo(3 / 13 ** 0.5, 6), one: 0 });
  expect(designPoint.R).toBeCloseTo(designPoint.S, 5);
});

test('a function with a zero gradient at the medians gives all four of its design points', async () => {
  const variables = { a: normal(0, 1), b: normal(0, 1) };
  const { designPoints } = await form(functionProblem(variables, ({ a, b }) => 12.5 - Math.abs(a * b)));
  expect(designPoints.map(({ beta }) => beta)).toEqual(Array(4).fill(expect.closeTo(5, 5)));
});
