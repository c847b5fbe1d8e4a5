import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { girderEffects } from '../../../src/girder/effects.js';
import { girderSchema } from '../../../src/girder/schema.js';

/** Looks up [max, min] of a girder's one load. */
function analyse(girder, load) {
  const { rows } = girderEffects(girderSchema.parse({ ...girder, loads: { X: load } }));
  return (section, effect) => {
    const row = rows.find((row) => row.section === section && row.effect === effect);
    return row ? [row.max[0], row.min[0]] : [0, 0];
  };
}

const unitWeight = { type: 'dead', weight: 1 };
const L = 20;

describe('a uniform load gives the textbook values', () => {
  test.each([
    ['simple span', { spans: [L] }, 'S1:0.5', 'M', L ** 2 / 8],
    ['simple span', { spans: [L] }, 'S1:1', 'V', -L / 2],
    ['two spans', { spans: [L, L] }, 'S1:1', 'M', -(L ** 2) / 8],
    ['two spans', { spans: [L, L] }, 'P1', 'R', 1.25 * L],
    ['two spans', { spans: [L, L], divisions: 8 }, 'S1:0.375', 'M', (9 * L ** 2) / 128],
    ['three spans', { spans: [L, L, L] }, 'S2:1', 'M', -(L ** 2) / 10],
    ['four spans', { spans: [L, L, L, L] }, 'S1:1', 'M', (-3 * L ** 2) / 28],
    ['clamped ends', { spans: [L], supports: ['fixed', 'fixed'] }, 'S1:0', 'M', -(L ** 2) / 12],
    ['propped cantilever', { spans: [L], supports: ['fixed', 'pinned'] }, 'A2', 'R', (3 * L) / 8],
    ['cantilever', { spans: [L], supports: ['fixed', 'free'] }, 'S1:0', 'M', -(L ** 2) / 2],
    ['overhang', { spans: [L, 5], supports: ['pinned', 'pinned', 'free'] }, 'S1:1', 'M', -12.5],
    // The three-moment equation.
    ['unequal spans', { spans: [20, 30], stiffness: [1, 3] }, 'S1:1', 'M', -(8000 + 27000 / 3) / (8 * (20 + 30 / 3))],
    // The sag of the 2L span, over its flexibility and the spring's.
    [
      'spring',
      { spans: [L, L], stiffness: 1e6, supports: ['pinned', { spring: 500 }, 'pinned'] },
      'P1',
      'R',
      (5 * 40 ** 4) / 384e6 / (40 ** 3 / 48e6 + 1 / 500),
    ],
  ])('%s', (_, girder, section, effect, expected) => {
    expect(analyse(girder, unitWeight)(section, effect)[0]).toBeCloseTo(expected, 8);
  });
});

test('pattern loading gives the tabulated coefficients of three equal spans', () => {
  const at = analyse({ spans: [1, 1, 1] }, { type: 'snow', pressure: 1, width: 1, pattern: true });
  expect(at('S1:0.4', 'M')).toEqual([expect.closeTo(0.1, 6), expect.closeTo(-0.02, 6)]);
  expect(at('S2:0.5', 'M')).toEqual([expect.closeTo(0.075, 6), expect.closeTo(-0.05, 6)]);
  expect(at('S1:1', 'M')).toEqual([expect.closeTo(1 / 60, 6), expect.closeTo(-7 / 60, 6)]);
  expect(at('P1', 'R')).toEqual([expect.closeTo(1.2, 6), expect.closeTo(-0.1, 6)]);
});

test.each([
  [40, 3.5],
  [100, 3.3],
  [150, 3],
])('the B live load on a simple span of %d m', (span, light) => {
  const at = analyse({ spans: [span] }, { type: 'b-live', width: 8.5 });
  const factor = (5.5 + 3 / 2) * (1 + 20 / (50 + span));
  // The heavy 10 m is best placed with the section dividing it as it divides the span.
  const moment = 0.3 * 0.7 * (10 * 10 * (span - 5) + (light * span ** 2) / 2);
  expect(at('S1:0.3', 'M')[0] / (factor * moment)).toBeCloseTo(1, 4);
  expect(at('S1:0.3', 'M')[1]).toBe(0);
  expect(at('A1', 'R')[0] / (factor * (120 * (1 - 5 / span) + (light * span) / 2))).toBeCloseTo(1, 4);
  expect(at('S1:0.5', 'V')[1] / (factor * (120 * (0.5 - 5 / span) + (light * span) / 8))).toBeCloseTo(-1, 4);
});

test('a warmer deck sags a continuous girder and leaves a simple span free of force', () => {
  const warm = { type: 'temperature-difference', difference: 10, depth: 2 };
  const clamped = (3e7 * 1.2e-5 * 10) / 2;
  expect(analyse({ spans: [L, L], stiffness: 3e7 }, warm)('S1:1', 'M')[0]).toBeCloseTo(1.5 * clamped, 6);
  expect(analyse({ spans: [L, L], stiffness: 3e7 }, warm)('P1', 'R')[0]).toBeCloseTo((-3 * clamped) / L, 6);
  expect(analyse({ spans: [L, L, L], stiffness: 3e7 }, warm)('S2:0.5', 'M')[0]).toBeCloseTo(1.2 * clamped, 6);
  expect(analyse({ spans: [L], stiffness: 3e7 }, warm)('S1:0.3', 'M')).toEqual([0, 0]);
});

test('the reactions of any girder carry its weight', () => {
  const span = fc.record({
    length: fc.integer({ min: 5, max: 200 }),
    stiffness: fc.integer({ min: 1e6, max: 1e8 }),
    support: fc.constantFrom('pinned', 'fixed', 'free', { spring: 2e4 }),
  });
  const property = fc.property(fc.array(span, { minLength: 1, maxLength: 5 }), (parts) => {
    const spans = parts.map(({ length }) => length);
    const supports = ['fixed', ...parts.map(({ support }) => support)];
    const girder = { spans, supports, stiffness: parts.map(({ stiffness }) => stiffness), divisions: 1 };
    const { rows } = girderEffects(girderSchema.parse({ ...girder, loads: { D: unitWeight } }));
    const carried = rows.reduce((sum, { effect, max }) => sum + (effect === 'R' ? max[0] : 0), 0);
    expect(carried / spans.reduce((sum, length) => sum + length)).toBeCloseTo(1, 6);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
