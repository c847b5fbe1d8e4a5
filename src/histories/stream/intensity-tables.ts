// From a mark to an intensity. A mark is an exponential variable: its interval is loaded if it is below the load's
// `loaded`, and the smaller it is, the more severe the pulse.
import type { Distribution } from '../../distributions/distribution.js';
import {
  madeMonotone,
  NODES_PER_OCTAVE,
  nodeOf,
  OCTAVES,
  SMALLEST_TAIL,
  TAIL_NODES,
  tailAt,
} from '../common/quantile-table.js';
import { bitsOf, floatOf } from './arithmetic.js';
import { Shape } from './tree.js';

/** A curve is a quantile table over a mark's share of `loaded`. A load with halves has a curve for each. */
export const CURVE_NODES = 2 * TAIL_NODES;

/** A mark is an f32, so it comes no nearer to `loaded` than the share 2^-25. */
const NEAREST_OCTAVE = 64 - 25;

/** Quantiles are slow to find, and nearly always smooth, so they are first found at every so many nodes. */
const KNOT_NODES = 16;
const SMOOTH = 1e-7;

/** The values of `at` at an octave's nodes. Between knots a quintic stands in for it, if that is right at the middle. */
function octaveOf(octave: number, at: (share: number) => number): number[] {
  const exact = (node: number) => at(tailAt(octave * NODES_PER_OCTAVE + node));
  const knots = Array.from({ length: NODES_PER_OCTAVE / KNOT_NODES + 1 }, (_, knot) => exact(knot * KNOT_NODES));
  const values: number[] = [];
  for (let span = 0; span < knots.length - 1; span++) {
    const first = Math.min(Math.max(span - 2, 0), knots.length - 6);
    const smooth = (node: number) => {
      const weights = LAGRANGE[node - first * KNOT_NODES];
      let rise = 0;
      for (let k = 0; k < 6; k++) rise += weights[k] * (knots[first + k] - knots[span]);
      return knots[span] + rise;
    };
    const middle = (span + 0.5) * KNOT_NODES;
    const isSmooth = Math.abs(smooth(middle) - exact(middle)) <= SMOOTH * Math.abs(smooth(middle));
    for (let node = span * KNOT_NODES; node < (span + 1) * KNOT_NODES; node++)
      values.push(isSmooth ? smooth(node) : exact(node));
  }
  return values;
}

/** Lagrange's weights on six knots, for each node from the first of them. */
const LAGRANGE = Array.from({ length: 5 * KNOT_NODES }, (_, node) => {
  const knots = [0, 1, 2, 3, 4, 5];
  return knots.map((k) =>
    knots.reduce((weight, j) => (j === k ? weight : (weight * (node / KNOT_NODES - j)) / (k - j)), 1),
  );
});

/** `beyond(tail, rest)` is the value with that chance of a more severe one, and the rest of a milder. */
function curveOf(loaded: number, beyond: (tail: number, rest: number) => number): Float32Array {
  const chance = -Math.expm1(-loaded);
  const at = (share: number, short: number) => {
    const rest = (-Math.exp(-share * loaded) * Math.expm1(-short * loaded)) / chance;
    return beyond(-Math.expm1(-share * loaded) / chance, Math.max(rest, SMALLEST_TAIL));
  };
  const curve = new Float32Array(CURVE_NODES).fill(at(0.5, 0.5));
  for (let octave = 0; octave < OCTAVES; octave++) {
    const first = octave * NODES_PER_OCTAVE;
    curve.set(
      octaveOf(octave, (share) => at(share, 1 - share)),
      first,
    );
    if (octave >= NEAREST_OCTAVE)
      curve.set(
        octaveOf(octave, (short) => at(1 - short, short)),
        TAIL_NODES + first,
      );
  }
  const nearest = TAIL_NODES + NEAREST_OCTAVE * NODES_PER_OCTAVE;
  return madeMonotone(curve.fill(curve[nearest], TAIL_NODES, nearest));
}

/** The load's curves, each falling as the mark grows. That of a lower half is of the intensity's negative. */
export function curvesOf(intensity: Distribution, shape: number, loaded: number): Float32Array[] {
  if (shape === Shape.ONE_SIDED || shape === Shape.SIGNS)
    return [curveOf(loaded, (tail, rest) => (tail < rest ? intensity.upperQuantile(tail) : intensity.quantile(rest)))];
  return [
    curveOf(loaded, (tail) => intensity.upperQuantile(tail / 2)),
    curveOf(loaded, (tail) => -intensity.quantile(tail / 2)),
  ];
}

/**
 * The search bounds a load from a mark's depth: how many eighths of an octave it lies below `loaded`, rounded up. Depth
 * 0 is no pulse, and the last takes in all that is rarer.
 */
export const DEPTHS = 256;
const DEPTH_BITS = 20;
/** Covers the rounding of a mark's share. */
const SLACK = 1e-4;

/** The most that a curve reaches at each depth. */
function reachByDepth(curve: Float32Array, loaded: number): Float32Array {
  return Float32Array.from({ length: DEPTHS }, (_, depth) => {
    const least = depth === DEPTHS - 1 ? 0 : floatOf(Math.max(0, bitsOf(loaded) - (depth << DEPTH_BITS)));
    const share = ((1 - SLACK) * least) / loaded;
    return curve[share <= 0.5 ? Math.floor(nodeOf(share)) : TAIL_NODES + Math.ceil(nodeOf(1 - share))];
  });
}

/**
 * How far a load reaches toward one side, at each depth of that side's smallest mark: its highest value for side 0,
 * and the negative of its lowest for side 1. From depth 1 on this allows for any pulse of the other side.
 */
export function sideReach(curves: readonly Float32Array[], shape: number, side: number, loaded: number): Float32Array {
  const ofSide = (wanted: number) => (shape === Shape.HALVES ? [curves[wanted]] : curves);
  const own = ofSide(side).map((curve) => reachByDepth(curve, loaded));
  const mildest = shape === Shape.ONE_SIDED ? [] : ofSide(1 - side).map((curve) => -curve[TAIL_NODES]);
  return Float32Array.from({ length: DEPTHS }, (_, depth) =>
    depth === 0 ? 0 : Math.max(...own.map((reach) => reach[depth]), ...mildest),
  );
}
