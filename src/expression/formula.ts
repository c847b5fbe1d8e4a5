// A parsed limit state: a list of steps, each using only earlier ones. It is plain data, so threads can share it.
import { OPERATIONS, type Operation } from './operations.js';

export type Step =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: Operation; readonly args: readonly number[] };

/** Its value is that of its last step, and every other step leads to that one. */
export interface Formula {
  readonly steps: readonly Step[];
}

/** Collects steps, naming each by its index. Equal steps are kept once, and constant ones are worked out. */
export class FormulaBuilder {
  readonly steps: Step[] = [];
  private readonly known = new Map<string, number>();

  number(value: number): number {
    return this.add(`${value}`, { kind: 'number', value });
  }

  variable(index: number): number {
    return this.add(`x${index}`, { kind: 'variable', index });
  }

  apply(kind: Operation, ...args: number[]): number {
    const [a, b, c] = args.map((arg) => this.constantOf(arg));
    if (kind === 'if' && a !== undefined && !Number.isNaN(a)) return args[a ? 1 : 2];
    const isConstant = [a, b, c].slice(0, args.length).every((value) => value !== undefined);
    if (isConstant) return this.number(OPERATIONS[kind].value(a ?? 0, b ?? 0, c ?? 0));
    return this.add(`${kind} ${args}`, { kind, args });
  }

  constantOf(index: number): number | undefined {
    const step = this.steps[index];
    return step.kind === 'number' ? step.value : undefined;
  }

  /** Whether a step is a comparison, or comparisons joined by `and` and `or`. */
  isTest(index: number): boolean {
    const step = this.steps[index];
    if (step.kind !== 'if') return ['<', '<=', '=='].includes(step.kind);
    const [, chosen, other] = step.args;
    return this.constantOf(other) === 0 ? this.isTest(chosen) : this.constantOf(chosen) === 1 && this.isTest(other);
  }

  /** Copies a formula in, with `variable` standing for each of its variables. */
  include({ steps }: Formula, variable = (index: number) => this.variable(index)): number {
    const copies: number[] = [];
    for (const step of steps) {
      if (step.kind === 'number') copies.push(this.number(step.value));
      else if (step.kind === 'variable') copies.push(variable(step.index));
      else copies.push(this.apply(step.kind, ...step.args.map((arg) => copies[arg])));
    }
    return copies[steps.length - 1];
  }

  /** The steps that lead to `result`. */
  formula(result: number): Formula {
    const needed = new Set([result]);
    for (const index of needed) {
      const step = this.steps[index];
      if ('args' in step) for (const arg of step.args) needed.add(arg);
    }
    const order = [...needed].sort((a, b) => a - b);
    const renamed = new Map(order.map((index, position) => [index, position]));
    const steps = order.map((index): Step => {
      const step = this.steps[index];
      return 'args' in step ? { kind: step.kind, args: step.args.map((arg) => renamed.get(arg) ?? 0) } : step;
    });
    return { steps };
  }

  private add(key: string, step: Step): number {
    const index = this.known.get(key) ?? this.steps.push(step) - 1;
    this.known.set(key, index);
    return index;
  }
}

export function usesVariable({ steps }: Formula, index: number): boolean {
  return steps.some((step) => step.kind === 'variable' && step.index === index);
}

/** A small whole power is a product, which is exact for a negative base and much cheaper. */
export function wholePower(step: Step, steps: readonly Step[]): number | undefined {
  const exponent = step.kind === '^' ? steps[step.args[1]] : undefined;
  const power = exponent?.kind === 'number' ? exponent.value : 0;
  return Number.isInteger(power) && power >= 1 && power <= 8 ? power : undefined;
}
