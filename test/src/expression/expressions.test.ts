import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { evaluate, gradient } from '../../../src/expression/evaluate.js';
import { Scope } from '../../../src/expression/parse.js';

const parse = (text) => new Scope(['x', 'y']).parse(text);
const valueOfText = (text, point = [3, 2]) => evaluate(parse(text), [point])[0];

test.each([
  ['-x^2', -9],
  ['2^x^y', 512],
  ['y^-1', 0.5],
  ['x - y - 1', 0],
  ['x / y * 4', 6],
  ['(-y)^3', -8],
  ['min(x, y, 5) + max(x, y)', 5],
  ['x > y and y > 5 ? 1 : 7', 7],
  ['x × y − 1e1', -4],
  ['x – y', 1],
  ['root(w, w^2 - 3 * x, 0, 10)', 3],
])('%s is %d', (text, value) => {
  expect(valueOfText(text)).toBeCloseTo(value, 10);
});

test.each([
  ['x + z', /column 5.*unknown name "z"/s],
  ['x + * y', /column 5/],
  ['2x', /column 2.*write a product with \*/s],
  ['sqrt(x', /expected "\)"/],
  ['constructor(x)', /unknown function/],
  [`${'('.repeat(200)}x${')'.repeat(200)}`, /levels of nesting/],
  ['x+'.repeat(20_000), /characters/],
])('%.20s is refused', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  const unary = (name, of) => inner.map((a) => ({ text: `${name}(${a.text})`, at: (p) => of(a.at(p)) }));
  const binary = (write, of) =>
    fc.tuple(inner, inner).map(([a, b]) => ({ text: write(a.text, b.text), at: (p) => of(a.at(p), b.at(p)) }));
  const leaves = [
    { text: 'x', at: ([x]) => x },
    { text: 'y', at: ([, y]) => y },
    { text: '0.7', at: () => 0.7 },
  ];
  return {
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...leaves),
      ...['sin', 'cos', 'atan', 'tanh'].map((name) => unary(name, Math[name])),
      unary('-', (a) => -a),
      binary(
        (a, b) => `(${a} - ${b})`,
        (a, b) => a - b,
      ),
      binary(
        (a, b) => `(${a} * ${b})`,
        (a, b) => a * b,
      ),
      binary(
        (a, b) => `(${a} / sqrt(1 + (${b})^2))`,
        (a, b) => a / Math.hypot(1, b),
      ),
      binary(
        (a, b) => `log(exp(${a}) + exp(${b}))`,
        (a, b) => Math.log(Math.exp(a) + Math.exp(b)),
      ),
    ),
  };
});

test('random expressions have the values of plain arithmetic, and the derivatives of differences', () => {
  const coordinate = fc.integer({ min: -150, max: 150 }).map((hundredths) => hundredths / 100);
  const agrees = ({ text, at }, point) => {
    expect(valueOfText(text, point)).toBeCloseTo(at(point), 9);
    const slopes = point.map((value, i) => (at(point.with(i, value + 1e-6)) - at(point.with(i, value - 1e-6))) / 2e-6);
    expect(gradient(parse(text), point)).toEqual(slopes.map((slope) => expect.closeTo(slope, 5)));
  };
  fc.assert(fc.property(expression, fc.tuple(coordinate, coordinate), agrees), { seed: 1, numRuns: 500 });
});

test('any text is parsed or refused, and never crashes', () => {
  const pieces = [...'xy()+-*/^,?:<>=!.e1 $`{};"\n', 'min', 'root', 'sqrt', 'and', '1e999', '__proto__', '関'];
  const texts = fc.oneof(
    fc.array(fc.constantFrom(...pieces)).map((list) => list.join('')),
    fc.string({ unit: 'binary' }),
  );
  const survives = (text) => {
    try {
      expect(valueOfText(text)).toBeTypeOf('number');
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  };
  fc.assert(fc.property(texts, survives), { seed: 1, numRuns: 5000 });
});
