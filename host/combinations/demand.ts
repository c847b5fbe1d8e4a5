// What a table must cover at one target, and which loads bring it about: steps 5 and 6 of the NILIM method.
import { isVariable, severitySign } from '../../src/model/model.js';
import type { Fractile } from '../runs/simulation.js';
import { type BandSample, bandSamples } from '../simulate/band.js';
import { factorsOfBand, type TargetFactors } from '../simulate/target-factors.js';
import type { FactorSettings } from './settings.js';
import { asFactors, type Structure } from './structure.js';

/** A variable load takes part in a sample if it gives this share of what the adverse variable loads give. */
const TAKES_PART = 0.05;

/** The fractile at which a table is judged on one target. */
export interface Requirement extends Fractile {
  readonly structure: Structure;
  readonly target: number;
}

/** The samples of a band in which the same variable loads take part. */
export interface Situation {
  /** In the model's order. */
  readonly loads: readonly string[];
  readonly samples: number;
  /** Their mean factors. */
  readonly factors: TargetFactors;
}

export interface Demand extends Requirement {
  /** Of the whole band. Times the effects they add up to `value`. */
  readonly factors: TargetFactors;
  /** The design situation comes first: the commonest among the samples that reach the fractile. */
  readonly situations: readonly Situation[];
}

export function loadsTakingPart({ simulation: { model } }: Structure, target: number, sample: BandSample): string[] {
  const { effects } = model.targets[target];
  const sign = severitySign(model.targets[target]);
  const adverse = model.loads.map((load, i) =>
    isVariable(load) ? Math.max(0, sign * effects[i] * sample.intensities[i]) : 0,
  );
  const least = TAKES_PART * adverse.reduce((sum, part) => sum + part, 0);
  return model.loads.filter((_, i) => adverse[i] > 0 && adverse[i] >= least).map(({ name }) => name);
}

function situationsOf({ structure, target, value }: Requirement, samples: readonly BandSample[]): Situation[] {
  const sign = severitySign(structure.model.targets[target]);
  const groups = new Map<string, { loads: string[]; members: BandSample[]; reaching: number }>();
  for (const sample of samples) {
    const loads = loadsTakingPart(structure, target, sample);
    const key = loads.join('\0');
    const group = groups.get(key) ?? { loads, members: [], reaching: 0 };
    groups.set(key, group);
    group.members.push(sample);
    if (sign * (sample.value - value) >= 0) group.reaching++;
  }
  return [...groups.values()]
    .sort((a, b) => b.reaching - a.reaching || b.members.length - a.members.length)
    .map(({ loads, members }) => {
      const mean = (load: number) =>
        members.reduce((sum, { intensities }) => sum + intensities[load], 0) / members.length;
      const means = structure.model.loads.map((_, load) => mean(load));
      return { loads, samples: members.length, factors: asFactors(structure, target, means) };
    });
}

export function requirementAt(structure: Structure, target: number, p: number): Requirement {
  return { structure, target, ...structure.simulation.fractile(target, p) };
}

export function demandAt(structure: Structure, target: number, p: number, settings: FactorSettings): Demand {
  const { simulation } = structure;
  const { effects } = simulation.model.targets[target];
  let requirement = requirementAt(structure, target, p);
  const samples = bandSamples(simulation, target, requirement.value, settings);
  const situations = situationsOf(requirement, samples);

  if (settings.permanent === 'separate') {
    // Where the fractile is the permanent loads' design value, single precision must not push it over a step.
    const design = effects.reduce((sum, effect, i) => (isVariable(simulation.model.loads[i]) ? sum : sum + effect), 0);
    const exactly = (value: number) => (Math.abs(value - design) <= 1e-6 * Math.abs(design) ? design : value);
    const [low, high] = requirement.ci;
    requirement = { ...requirement, value: exactly(requirement.value), ci: [exactly(low), exactly(high)] };
  }
  const factors = asFactors(structure, target, factorsOfBand(samples, effects, requirement.value));
  return { ...requirement, factors, situations };
}

/** The demand at the common fractile, or at the highest one that a rule gives to its design situation. */
export function demandOf(structure: Structure, target: number, settings: FactorSettings): Demand {
  const demand = demandAt(structure, target, settings.fractile, settings);
  const takesPart = (name: string) =>
    demand.situations[0].loads.includes(name) ||
    structure.model.loads.some((load) => load.name === name && !isVariable(load));
  const ruled = settings.fractileFor.filter(({ loads }) => loads.every(takesPart)).map(({ fractile }) => fractile);
  return ruled.length === 0 ? demand : demandAt(structure, target, Math.max(...ruled), settings);
}

/** `make` for every target of every structure. */
export function eachTarget<T>(
  structures: readonly Structure[],
  make: (structure: Structure, target: number) => T,
): T[] {
  return structures.flatMap((structure) => structure.model.targets.map((_, target) => make(structure, target)));
}
