// From standard normals to a mixture's samples, their weights and their correlated coordinates.
// Twin: src/sampling/draw.ts.
import { BLOCK } from './contract';
import { exp } from './elementary';
import { add, at, both, mul, put, ROW, sub } from './rows';
import { drawWords, WORDS } from './words';

// A component is these three f64 and then its centre. Host counterpart: `packedMixture` in src/sampling/machine.ts.
const LAST_WORD: usize = 0;
const SPREAD: usize = 8;
const LOG_HEIGHT: usize = 16;
const CENTRE: usize = 24;

const SQUARES = memory.data(8 * BLOCK, 16);
const TERMS = memory.data(8 * BLOCK, 16);

/** Moves each sample to the component that its word chooses. */
export function moveToComponents(u: usize, dimension: u32, mixture: usize, components: u32, sample: u64): void {
  const stride = CENTRE + 8 * dimension;
  drawWords(sample, 0);
  for (let i: usize = 0; i < <usize>BLOCK; i++) {
    const word = <f64>load<u32>(WORDS + 4 * i);
    let chosen = mixture;
    for (let k: u32 = 0; k < components; k++) chosen += stride * u32(word > load<f64>(mixture + stride * k, LAST_WORD));
    const spread = load<f64>(chosen, SPREAD);
    for (let j: u32 = 0; j < dimension; j++) {
      const address = u + ROW * j + 8 * i;
      store<f64>(address, load<f64>(chosen + 8 * j, CENTRE) + spread * load<f64>(address));
    }
  }
}

function addSquares(sums: usize, row: usize, centre: v128): void {
  for (let i: usize = 0; i < ROW; i += 16) {
    const offset = sub(at(row + i), centre);
    put(sums + i, add(at(sums + i), mul(offset, offset)));
  }
}

/** The standard normal density over the mixture's. */
export function weigh(weights: usize, u: usize, dimension: u32, mixture: usize, components: u32): void {
  memory.fill(SQUARES, 0, ROW);
  memory.fill(weights, 0, ROW);
  for (let j: u32 = 0; j < dimension; j++) addSquares(SQUARES, u + ROW * j, both(0));
  for (let k: u32 = 0; k < components; k++) {
    const component = mixture + (CENTRE + 8 * dimension) * k;
    const spread = load<f64>(component, SPREAD);
    const sharpness = both(1 / (spread * spread));
    const logHeight = v128.load64_splat(component, LOG_HEIGHT);
    memory.fill(TERMS, 0, ROW);
    for (let j: u32 = 0; j < dimension; j++) addSquares(TERMS, u + ROW * j, v128.load64_splat(component + 8 * j, CENTRE));
    for (let i: usize = 0; i < ROW; i += 16) {
      const exponent = add(logHeight, mul(both(0.5), sub(at(SQUARES + i), mul(sharpness, at(TERMS + i)))));
      // A term this small changes no weight that is accepted, and a smaller one would take the slow way.
      put(TERMS + i, f64x2.pmax(exponent, both(-600)));
    }
    exp(TERMS, TERMS);
    for (let i: usize = 0; i < ROW; i += 16) put(weights + i, add(at(weights + i), at(TERMS + i)));
  }
  for (let i: usize = 0; i < ROW; i += 16) put(weights + i, f64x2.div(both(1), at(weights + i)));
}

/** u becomes L u. Going from the last row up, each needs only rows that are still as drawn. */
export function correlate(u: usize, dimension: u32, factor: usize): void {
  for (let j = <i32>dimension - 1; j >= 0; j--) {
    const z = u + ROW * j;
    const entries = factor + 8 * dimension * j;
    const diagonal = v128.load64_splat(entries + 8 * j);
    for (let i: usize = 0; i < ROW; i += 16) put(z + i, mul(diagonal, at(z + i)));
    for (let k = 0; k < j; k++) {
      const entry = load<f64>(entries + 8 * k);
      if (entry === 0) continue;
      const row = u + ROW * k;
      for (let i: usize = 0; i < ROW; i += 16) put(z + i, add(at(z + i), mul(both(entry), at(row + i))));
    }
  }
}
