// Splits a formula at its kinks into a series of parallel systems, so that a search meets only smooth functions.
import { type Formula, FormulaBuilder } from './formula.js';

/** The event is that every member of some set is zero or below. */
type Sets = number[][];

const MAX_SETS = 64;
const MAX_DEPTH = 400;

const both = (a: Sets, b: Sets): Sets => a.flatMap((first) => b.map((second) => [...new Set([...first, ...second])]));

/** The cut sets of `side` x formula <= 0. A part that would give too many is left whole. */
export function cutSets(formula: Formula, side: 1 | -1): Formula[][] {
  const builder = new FormulaBuilder();
  const { steps } = builder;
  const result = builder.include(formula);
  let budget = 20_000;

  /** Whether `split` can get anywhere in each step. */
  const kinked: boolean[] = [];
  for (const step of steps) {
    const passes = 'args' in step && ['+', '-', '*', '/', 'negate'].includes(step.kind);
    kinked.push(passes ? step.args.some((arg) => kinked[arg]) : ['min', 'max', 'abs', 'if'].includes(step.kind));
  }

  /** A term is a step times a constant. */
  type Term = readonly [step: number, weight: number];

  function whole(terms: readonly Term[]): Sets {
    const parts = terms.map(([step, weight]) => builder.apply('*', builder.number(weight), step));
    return [[parts.reduce((total, part) => builder.apply('+', total, part))]];
  }

  /** The cut sets of a sum of terms. */
  function split(terms: readonly Term[], depth: number): Sets {
    const at = terms.findIndex(([step]) => kinked[step]);
    const step = steps[terms[at]?.[0]];
    if (at < 0 || !('args' in step) || depth > MAX_DEPTH || budget-- <= 0) return whole(terms);
    const weight = terms[at][1];
    const [a, b, c] = step.args;
    const instead = (...others: Term[]) => split(terms.toSpliced(at, 1, ...others), depth + 1);
    const limited = (sets: Sets) => (sets.length > MAX_SETS ? whole(terms) : sets);
    const extreme = (isLeast: boolean, first: Sets, second: Sets) =>
      limited(isLeast === weight > 0 ? [...first, ...second] : both(first, second));

    switch (step.kind) {
      case '+':
      case '-':
        return instead([a, weight], [b, step.kind === '+' ? weight : -weight]);
      case 'negate':
        return instead([a, -weight]);
      case 'min':
      case 'max':
        return extreme(step.kind === 'min', instead([a, weight]), instead([b, weight]));
      case 'abs':
        return extreme(false, instead([a, weight]), instead([a, -weight]));
      case 'if': {
        const test = steps[a];
        if (test.kind !== '<' && test.kind !== '<=') break;
        const [low, high] = test.args;
        const holds = [[builder.apply('-', low, high)]];
        const fails = [[builder.apply('-', high, low)]];
        return limited([...both(instead([b, weight]), holds), ...both(instead([c, weight]), fails)]);
      }
      default: {
        const [left, right] = [builder.constantOf(a), builder.constantOf(b)];
        if (right) return instead([a, step.kind === '*' ? weight * right : weight / right]);
        if (left && step.kind === '*') return instead([b, weight * left]);
      }
    }
    kinked[terms[at][0]] = false;
    return split(terms, depth + 1);
  }

  return split([[result, side]], 0).map((set) => set.map((member) => builder.formula(member)));
}
