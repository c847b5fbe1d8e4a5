// From a mark to an intensity. A mark is an exponential variable: its interval is loaded if it is below the load's
// `loaded`, and the smaller it is, the more severe the pulse.
import type { Distribution } from '../../distributions/distribution.js';
import { nodeOf, quantileTable, SMALLEST_TAIL, TAIL_NODES } from '../quantile-table.js';
import { bitsOf, floatOf } from './arithmetic.js';
import { Shape } from './tree.js';

/** A curve is a quantile table over a mark's share of `loaded`. A load with halves has a curve for each. */
export const CURVE_NODES = 2 * TAIL_NODES;

/** A mark is an f32, so it comes no nearer to `loaded` than this share. */
const NEAREST = 2 ** -25;

/** `beyond(tail, rest)` is the value with that chance of a more severe one, and the rest of a milder. */
function curveOf(loaded: number, beyond: (tail: number, rest: number) => number): Float32Array {
  const chance = -Math.expm1(-loaded);
  let last = { tail: Number.NaN, rest: 0, value: 0 };
  const at = (mark: number, short: number) => {
    const tail = -Math.expm1(-mark) / chance;
    const rest = Math.max((-Math.exp(-mark) * Math.expm1(-short)) / chance, SMALLEST_TAIL);
    if (tail !== last.tail || rest !== last.rest) last = { tail, rest, value: beyond(tail, rest) };
    return last.value;
  };
  return quantileTable({
    upperQuantile: (share) => at(share * loaded, (1 - share) * loaded),
    quantile: (share) => at((1 - Math.max(share, NEAREST)) * loaded, Math.max(share, NEAREST) * loaded),
  });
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
