// Splits a formula at its kinks into a series of parallel systems, so that a search meets only smooth functions.
import { type Formula, FormulaBuilder } from './formula.js';

/** The event that every member of some set is zero or below. Undefined stands for one too large to list. */
type Sets = number[][] | undefined;

/** A step times a constant. */
type Term = readonly [step: number, weight: number];

const MAX_SETS = 256;
const MAX_MEMBERS = 32;
const MAX_DEPTH = 500;
const MAX_SPLITS = 20_000;

const KINKS = ['min', 'max', 'abs', 'if'];
const ARITHMETIC = ['+', '-', '*', '/', 'negate'];

const either = (a: Sets, b: Sets): Sets => (a && b && a.length + b.length <= MAX_SETS ? [...a, ...b] : undefined);

function both(a: Sets, b: Sets): Sets {
  if (!a || !b || a.length * b.length > MAX_SETS) return undefined;
  const sets = a.flatMap((first) => b.map((second) => [...new Set([...first, ...second])]));
  return sets.every((set) => set.length <= MAX_MEMBERS) ? sets : undefined;
}

/** The cut sets of `side` x formula <= 0. A formula that would give too many is left whole. */
export function cutSets(formula: Formula, side: 1 | -1): Formula[][] {
  const builder = new FormulaBuilder();
  const { steps } = builder;
  const result = builder.include(formula);
  let splits = 0;

  /** Whether a step has a kink that only arithmetic lies above. */
  const kinked: boolean[] = [];
  for (const step of steps) {
    const passesOn = 'args' in step && ARITHMETIC.includes(step.kind);
    kinked.push(passesOn ? step.args.some((arg) => kinked[arg]) : KINKS.includes(step.kind));
  }

  function whole(terms: readonly Term[]): number[][] {
    const parts = terms.map(([step, weight]) => builder.apply('*', builder.number(weight), step));
    return [[parts.reduce((total, part) => builder.apply('+', total, part))]];
  }

  /** Where a condition holds, or where it does not. */
  function when(condition: number, holds: boolean): Sets {
    const step = steps[condition];
    if (step.kind === 'number') return (step.value !== 0) === holds ? [[]] : [];
    if (!('args' in step) || ++splits > MAX_SPLITS) return undefined;
    const [a, b, c] = step.args;
    if (step.kind === '<' || step.kind === '<=') return [[builder.apply('-', holds ? a : b, holds ? b : a)]];
    if (step.kind !== 'if') return undefined;
    return either(both(when(a, true), when(b, holds)), both(when(a, false), when(c, holds)));
  }

  /** Where a sum of terms is zero or below. */
  function split(terms: readonly Term[], depth: number): Sets {
    if (depth > MAX_DEPTH || ++splits > MAX_SPLITS) return undefined;
    const at = terms.findIndex(([step]) => kinked[step]);
    if (at < 0) return whole(terms);
    const [index, weight] = terms[at];
    const step = steps[index];
    const [a, b, c] = 'args' in step ? step.args : [];
    const instead = (...others: Term[]) => split(terms.toSpliced(at, 1, ...others), depth + 1);
    const [least, greatest] = weight > 0 ? [either, both] : [both, either];

    if (step.kind === '+' || step.kind === '-') return instead([a, weight], [b, step.kind === '+' ? weight : -weight]);
    if (step.kind === 'negate') return instead([a, -weight]);
    if (step.kind === 'min') return least(instead([a, weight]), instead([b, weight]));
    if (step.kind === 'max') return greatest(instead([a, weight]), instead([b, weight]));
    if (step.kind === 'abs') return greatest(instead([a, weight]), instead([a, -weight]));
    if (step.kind === 'if') {
      const [holds, fails] = [when(a, true), when(a, false)];
      const isSplit = holds && fails;
      const sets = isSplit && either(both(instead([b, weight]), holds), both(instead([c, weight]), fails));
      if (sets) return sets;
    } else {
      const [left, right] = [builder.constantOf(a), builder.constantOf(b)];
      if (right) return instead([a, step.kind === '*' ? weight * right : weight / right]);
      if (left && step.kind === '*') return instead([b, weight * left]);
    }
    kinked[index] = false;
    return split(terms, depth + 1);
  }

  // A member that is a constant either always holds or rules its set out.
  const sets = (split([[result, side]], 0) ?? [])
    .filter((set) => set.every((member) => (builder.constantOf(member) ?? 0) <= 0))
    .map((set) => set.filter((member) => builder.constantOf(member) === undefined))
    .filter((set) => set.length > 0);
  return (sets.length > 0 ? sets : whole([[result, side]])).map((set) => set.map((member) => builder.formula(member)));
}
