// The correlation that two standard normals need for their transforms to have a given one (Nataf's model).
// By Mehler's formula, the transforms' correlation is a power series in the normals', with Hermite coefficients.

import { InputError } from '../../src/base/errors.js';
import type { Distribution } from '../../src/distributions/distribution.js';
import { fromStandardNormal, normalPdf } from '../../src/distributions/standard-normal.js';
import { bisect } from '../../src/math/bisect.js';
import { norm, scaled, zeros } from '../../src/math/vector.js';
import type { Variable } from './problem.js';

const TERMS = 80;
const SPACING = 1 / 32;
const REACH = 20;

const expansions = new WeakMap<Distribution, number[]>();

/** The standardised variable in the orthonormal Hermite polynomials of degree 1 and up. */
function expansionOf(variable: Distribution): number[] {
  const known = expansions.get(variable);
  if (known) return known;
  const terms = zeros(TERMS);
  for (let z = -REACH; z <= REACH; z += SPACING) {
    const weight = (fromStandardNormal(variable, z) - variable.mean) * normalPdf(z);
    for (let degree = 1, previous = 1, current = z; degree <= TERMS; degree++) {
      terms[degree - 1] += weight * current;
      [previous, current] = [current, (z * current - Math.sqrt(degree) * previous) / Math.sqrt(degree + 1)];
    }
  }
  const expansion = scaled(terms, 1 / norm(terms));
  expansions.set(variable, expansion);
  return expansion;
}

export function normalCorrelation(first: Variable, second: Variable, pearson: number): number {
  for (const { name, distribution } of [first, second]) {
    if (distribution.sd === Infinity) throw new InputError(`${name} has no finite variance, so it has no correlation`);
  }
  const [a, b] = [expansionOf(first.distribution), expansionOf(second.distribution)];
  const pearsonAt = (rho: number) => a.reduceRight((series, term, k) => (series + term * b[k]) * rho, 0);
  const [least, most] = [pearsonAt(-1), pearsonAt(1)];
  if (!(pearson > least + 1e-12 && pearson < most - 1e-12)) {
    throw new InputError(
      `the distributions of ${first.name} and ${second.name} cannot have a correlation of ${pearson}; ` +
        `give one strictly between ${least.toFixed(4)} and ${most.toFixed(4)}`,
    );
  }
  return bisect(-1, 1, (rho) => pearsonAt(rho) >= pearson);
}
