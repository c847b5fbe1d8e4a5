// The functions that an expression can call, in terms of a formula's operations.
import type { FormulaBuilder } from './formula.js';
import { OPERATIONS, type Operation } from './operations.js';

export interface Callable {
  /** The least and most arguments. */
  readonly arity: readonly [number, number];
  build(builder: FormulaBuilder, args: number[]): number;
}

const plain = (kind: Operation): Callable => ({
  arity: [OPERATIONS[kind].arity, OPERATIONS[kind].arity],
  build: (builder, args) => builder.apply(kind, ...args),
});

/** Pairs the arguments off as a balanced tree, so that a long list is not a deep one. */
function paired(builder: FormulaBuilder, kind: Operation, args: number[]): number {
  if (args.length === 1) return args[0];
  const half = Math.ceil(args.length / 2);
  return builder.apply(kind, paired(builder, kind, args.slice(0, half)), paired(builder, kind, args.slice(half)));
}

const folded = (kind: Operation): Callable => ({
  arity: [2, Infinity],
  build: (builder, args) => paired(builder, kind, args),
});

const PLAIN = [
  ...(['abs', 'sign', 'floor', 'ceil', 'sqrt', 'exp', 'log', 'if'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh'] as const),
];

export const FUNCTIONS: ReadonlyMap<string, Callable> = new Map([
  ...PLAIN.map((name) => [name, plain(name)] as const),
  ['ln', plain('log')],
  ['pow', plain('^')],
  ['min', folded('min')],
  ['max', folded('max')],
  [
    'log10',
    { arity: [1, 1], build: (builder, [a]) => builder.apply('/', builder.apply('log', a), builder.number(Math.LN10)) },
  ],
]);

/** Enough for the closing secant to leave about 1e-14 of the bracket in the root, and 1e-7 in its derivatives. */
const HALVINGS = 24;

/**
 * Where `residual` is zero between two bounds, or NaN if it has one sign at both. The bisection is written out as
 * steps, so that values, derivatives and WGSL need nothing new.
 */
export function root(builder: FormulaBuilder, residual: (at: number) => number, from: number, to: number): number {
  const apply = builder.apply.bind(builder);
  const zero = builder.number(0);
  let [low, high, atLow, atHigh] = [from, to, residual(from), residual(to)];
  const direction = apply('sign', apply('-', atHigh, atLow));
  const isBracketed = apply('<=', apply('*', apply('sign', atLow), apply('sign', atHigh)), zero);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = apply('*', apply('+', low, high), builder.number(0.5));
    const atMiddle = residual(middle);
    const isPast = apply('<', zero, apply('*', direction, atMiddle));
    [low, atLow] = [apply('if', isPast, low, middle), apply('if', isPast, atLow, atMiddle)];
    [high, atHigh] = [apply('if', isPast, middle, high), apply('if', isPast, atMiddle, atHigh)];
  }
  const share = apply('if', apply('==', atLow, atHigh), zero, apply('/', atLow, apply('-', atLow, atHigh)));
  const secant = apply('+', low, apply('*', share, apply('-', high, low)));
  return apply('provided', isBracketed, secant);
}
