// A row holds one f64 for each sample of a block, and is read two samples at a time.
import { BLOCK } from './contract';

/** In bytes. */
export const ROW: usize = 8 * BLOCK;

export function at(address: usize): v128 { return v128.load(address); }
export function put(address: usize, pair: v128): void { v128.store(address, pair); }

export function both(value: f64): v128 { return f64x2.splat(value); }
export function first(pair: v128): f64 { return f64x2.extract_lane(pair, 0); }
export function second(pair: v128): f64 { return f64x2.extract_lane(pair, 1); }

export function add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
export function sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
export function mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }

/** One step of Horner's rule. */
export function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return add(mul(sum, x), both(coefficient));
}

/** c3 x^3 + c2 x^2 + c1 x + c0 */
export function cubic(x: v128, c3: f64, c2: f64, c1: f64, c0: f64): v128 {
  return horner(horner(horner(both(c3), x, c2), x, c1), x, c0);
}
