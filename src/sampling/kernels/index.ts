// The CPU's sampler, in f64 with SIMD. Its host, src/sampling/machine.ts, lays out the memory and calls each stage.
import { moveToComponents, weigh } from './density';
import { drawNormals } from './normals';
import { add, at, both, first, mul, second } from './rows';

export { correlate } from './density';
export { execute } from './execute';
export { setKey } from './words';

export function firstFreeAddress(): usize {
  return __heap_base;
}

/** Draws the block that starts at `sample` into rows `u`. With a mixture, it also writes their weights. */
export function draw(sample: f64, u: usize, dimension: u32, weights: usize, mixture: usize, components: u32): void {
  drawNormals(u, dimension, <u64>sample);
  if (components === 0) return;
  moveToComponents(u, dimension, mixture, components, <u64>sample);
  weigh(weights, u, dimension, mixture, components);
}

function addTo(total: usize, pair: v128): void {
  store<f64>(total, load<f64>(total) + first(pair) + second(pair));
}

/** Adds the block's first `count` samples to seven f64, which are in the order of Tally in src/sampling/plan.ts. */
export function tally(totals: usize, values: usize, weights: usize, count: u32, countsSurvival: bool): void {
  const flip = i64x2.splat(countsSurvival ? 0 : -1);
  let hits = both(0), hitWeights = both(0), squares = both(0), outside = both(0), outsideWeights = both(0);
  let sum = both(0), sumOfSquares = both(0);
  let wanted = i64x2.splat(-1);
  for (let i: u32 = 0; i < count; i += 2) {
    if (i + 1 === count) wanted = i64x2(-1, 0);
    const value = v128.and(at(values + 8 * i), wanted);
    const isHit = v128.and(v128.xor(f64x2.gt(value, both(0)), flip), wanted);
    const isOutside = f64x2.ne(value, value);
    const inside = v128.andnot(value, isOutside);
    sum = add(sum, inside);
    sumOfSquares = add(sumOfSquares, mul(inside, inside));
    if (!v128.any_true(v128.or(isHit, isOutside))) continue;
    const weight = at(weights + 8 * i);
    hits = add(hits, v128.and(isHit, both(1)));
    hitWeights = add(hitWeights, v128.and(isHit, weight));
    squares = add(squares, v128.and(isHit, mul(weight, weight)));
    outside = add(outside, v128.and(isOutside, both(1)));
    outsideWeights = add(outsideWeights, v128.and(isOutside, weight));
  }
  addTo(totals, hits);
  addTo(totals + 8, hitWeights);
  addTo(totals + 16, squares);
  addTo(totals + 24, outside);
  addTo(totals + 32, outsideWeights);
  addTo(totals + 40, sum);
  addTo(totals + 48, sumOfSquares);
}
