// A design code: phi x nominal resistance >= the sum of psi x gamma x nominal effect, in every combination.
import { sum } from '../../src/math/vector.js';
import type { ByName } from '../reliability/problem.js';
import type { CaseFactors } from './case-factors.js';
import { combinationsOf } from './situations.js';
import type { CodeFormat, DesignCase } from './study.js';

export interface Code {
  readonly phi: number;
  readonly gamma: ByName;
  readonly psi: ByName;
}

function weightedMean(cases: readonly DesignCase[], values: readonly (number | null)[]): number | undefined {
  const known = cases.flatMap(({ weight }, i) => (values[i] === null ? [] : [{ weight, value: values[i] }]));
  const total = sum(known.map(({ weight }) => weight));
  return total > 0 ? sum(known.map(({ weight, value }) => weight * value)) / total : undefined;
}

/** What the format leaves open is the cases' weighted mean. A case's load factors scale with phi, which keeps its size. */
export function meanCode(format: CodeFormat, cases: readonly DesignCase[], factors: readonly CaseFactors[]): Code {
  const mean = (of: (own: CaseFactors) => number | null) => weightedMean(cases, factors.map(of)) ?? 1;
  const phi = format.phi ?? mean((own) => own.phi);
  const gammaOf = (name: string) => mean(({ gamma: { [name]: own }, ...rest }) => own && (own * phi) / rest.phi);
  const each = (names: string[], of: (name: string) => number) =>
    Object.fromEntries(names.map((name) => [name, of(name)]));
  return {
    phi,
    gamma: each(Object.keys(factors[0].gamma), (name) => format.gamma.get(name) ?? gammaOf(name)),
    psi: each(Object.keys(factors[0].psi), (name) => format.psi.get(name) ?? mean((own) => own.psi[name])),
  };
}

export const withGamma = (code: Code, load: string, factor: number): Code => ({
  ...code,
  gamma: { ...code.gamma, [load]: factor },
});

/** The size that each combination asks for. */
function sizesBy({ phi, gamma, psi }: Code, design: DesignCase): number[] {
  return combinationsOf(design).map(({ roles }) => {
    const effects = design.loads.map(({ name, nominalEffect }, i) => {
      const share = { permanent: 1, leading: 1, companion: psi[name], absent: 0 }[roles[i]];
      return share * gamma[name] * nominalEffect;
    });
    return sum(effects) / (phi * design.resistance.characteristic);
  });
}

export const sizeBy = (code: Code, design: DesignCase): number => Math.max(...sizesBy(code, design));

/** The factor on one load at which the code gives this size, or null if the load has no effect. */
export function factorFor(code: Code, design: DesignCase, load: string, size: number): number | null {
  const [without, withOne] = [0, 1].map((factor) => sizesBy(withGamma(code, load, factor), design));
  const factors = without.flatMap((base, i) => (withOne[i] === base ? [] : [(size - base) / (withOne[i] - base)]));
  if (factors.length === 0) return null;
  const relieves = withOne.some((value, i) => value < without[i]);
  return relieves ? Math.max(...factors) : Math.min(...factors);
}
