// The size that gives one design case its target reliability, and the factors of its design points.
import { AnalysisError } from '../../src/base/errors.js';
import { quote } from '../../src/input/names.js';
import { sum } from '../../src/math/vector.js';
import type { ByName } from '../reliability/problem.js';
import type { Role, Situation } from './situations.js';
import type { DesignCase } from './study.js';

export interface CaseFactors {
  /** The size that reaches the target in every combination. */
  readonly requiredResistance: number;
  readonly combinations: readonly { readonly name: string; readonly requiredResistance: number }[];
  readonly phi: number;
  /** Null where the load has no effect. */
  readonly gamma: ByName<number | null>;
  /** Of the variable loads, where there are several. */
  readonly psi: ByName<number | null>;
}

const BETA_TOLERANCE = 1e-7;
const MAX_TRIALS = 100;

/** Secant steps in the logarithm of the size, in which beta is nearly linear, kept within the bracket found so far. */
async function requiredSize(design: DesignCase, situation: Situation, target: number): Promise<number> {
  const demand = sum(design.loads.map(({ nominalEffect }) => Math.abs(nominalEffect)));
  const first = (1.5 * (situation.lifetime?.upperQuantile(0.05) || demand)) / design.resistance.characteristic;
  let [low, high] = [-Infinity, Infinity];
  let last: { x: number; miss: number } | undefined;
  for (let x = Math.log(Math.abs(first)), trial = 0; trial < MAX_TRIALS; trial++) {
    const miss = (await situation.beta(Math.exp(x))) - target;
    if (Math.abs(miss) < BETA_TOLERANCE || high - low < 1e-9) return Math.exp(x);
    if (miss < 0) low = x;
    else high = x;
    const slope = last ? (miss - last.miss) / (x - last.x) : 5;
    last = { x, miss };
    x -= Math.sign(miss) * Math.min(0.5, Math.abs(miss / slope) || 0.5);
    if (x <= low || x >= high) x = (low + high) / 2;
  }
  throw new AnalysisError(
    `No size gives case ${quote(design.name)} a beta of ${target}. If its resistance can be near zero, as a normal ` +
      'one can, choose a lognormal one or a lower target.',
  );
}

export async function caseFactors(
  design: DesignCase,
  situations: readonly Situation[],
  target: number,
): Promise<CaseFactors> {
  const points = [];
  for (const situation of situations) {
    const size = await requiredSize(design, situation, target);
    points.push({ ...situation, size, ...(await situation.designPoint(size)) });
  }
  return factorsOf(design, points);
}

type Point = Situation & { size: number; resistance: number; effects: number[] };

/** Each factor is the most severe that any combination asks for, so that the factors cover them all. */
function factorsOf({ loads, resistance }: DesignCase, points: readonly Point[]): CaseFactors {
  // A load on its own only sets that load's factor. The limit states that must hold are those with every load.
  const whole = points.filter(({ roles }) => !roles.includes('absent'));
  const factorAs = (i: number, ...roles: Role[]) => {
    const effects = (loads[i].permanent ? whole : points)
      .filter((point) => roles.includes(point.roles[i]))
      .map((point) => point.effects[i]);
    return effects.length > 0 && loads[i].effect !== 0 ? Math.max(...effects) / loads[i].nominalEffect : null;
  };
  const variable = [...loads.keys()].filter((i) => !loads[i].permanent);
  const psiOf = (i: number) => {
    const [leading, companion] = [factorAs(i, 'leading'), factorAs(i, 'companion')];
    return leading && companion !== null ? Math.max(0, companion / leading) : null;
  };
  return {
    requiredResistance: Math.max(...points.map(({ size }) => size)),
    combinations: points.map(({ name, size }) => ({ name, requiredResistance: size })),
    phi: Math.min(...whole.map((point) => point.resistance)) / resistance.characteristic,
    gamma: Object.fromEntries(loads.map(({ name }, i) => [name, factorAs(i, 'permanent', 'leading')])),
    psi: Object.fromEntries(variable.length < 2 ? [] : variable.map((i) => [loads[i].name, psiOf(i)])),
  };
}
