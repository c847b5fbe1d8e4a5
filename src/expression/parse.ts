// Expressions, by precedence climbing. Nothing is ever run as code: the result is a Formula.
import * as z from 'zod';
import type { InputError } from '../base/errors.js';
import { type Formula, FormulaBuilder } from './formula.js';
import { FUNCTIONS, root } from './functions.js';
import { errorIn, type Token, tokenise } from './tokens.js';

const EXPRESSION_LIMITS = { characters: 20_000, nesting: 100, steps: 5000 } as const;

/** YAML reads a bare number as one. */
export const expressionSchema = z.union([z.string(), z.number().transform(String)]);

/** How tightly each operator binds. A sign sits between * and ^, so -x^2 is -(x^2). */
const Binding = { choice: 1, or: 2, and: 3, not: 4, comparison: 5, sum: 6, product: 7, sign: 8, power: 9 } as const;

type Build = (builder: FormulaBuilder, a: number, b: number) => number;

const not = (builder: FormulaBuilder, a: number) => builder.apply('==', a, builder.number(0));
const truth = (builder: FormulaBuilder, a: number) => (builder.isTest(a) ? a : not(builder, not(builder, a)));

const INFIX = new Map<string, readonly [binding: number, build: Build]>([
  ['||', [Binding.or, (to, a, b) => to.apply('if', a, to.number(1), truth(to, b))]],
  ['&&', [Binding.and, (to, a, b) => to.apply('if', a, truth(to, b), to.number(0))]],
  ['<', [Binding.comparison, (to, a, b) => to.apply('<', a, b)]],
  ['<=', [Binding.comparison, (to, a, b) => to.apply('<=', a, b)]],
  ['>', [Binding.comparison, (to, a, b) => to.apply('<', b, a)]],
  ['>=', [Binding.comparison, (to, a, b) => to.apply('<=', b, a)]],
  ['==', [Binding.comparison, (to, a, b) => to.apply('==', a, b)]],
  ['!=', [Binding.comparison, (to, a, b) => not(to, to.apply('==', a, b))]],
  ['+', [Binding.sum, (to, a, b) => to.apply('+', a, b)]],
  ['-', [Binding.sum, (to, a, b) => to.apply('-', a, b)]],
  ['*', [Binding.product, (to, a, b) => to.apply('*', a, b)]],
  ['/', [Binding.product, (to, a, b) => to.apply('/', a, b)]],
  ['^', [Binding.power, (to, a, b) => to.apply('^', a, b)]],
]);

const listed = (names: readonly string[]) => names.slice(0, 30).join(', ') + (names.length > 30 ? ', ...' : '');

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly builder: FormulaBuilder,
    private names: ReadonlyMap<string, number>,
    /** Steps of the builder that belong to other expressions, and so do not count toward the limit. */
    private readonly spare: number,
  ) {
    const { characters } = EXPRESSION_LIMITS;
    if (text.length > characters) throw errorIn(text, characters, `an expression has at most ${characters} characters`);
    this.tokens = tokenise(text);
  }

  whole(): number {
    const result = this.expression();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return result;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private error(token: Token, reason: string): InputError {
    return errorIn(this.text, token.at, reason);
  }

  private unexpected(wanted: string): InputError {
    const { kind, text } = this.next;
    const hint = wanted !== 'a value' && (kind === 'name' || kind === 'number' || text === '(');
    const found = kind === 'end' ? 'the expression ends' : `found ${JSON.stringify(text)}`;
    return this.error(this.next, `expected ${wanted} but ${found}${hint ? '; write a product with *' : ''}`);
  }

  private take(symbol: string): boolean {
    const isNext = this.next.kind === 'symbol' && this.next.text === symbol;
    if (isNext) this.position++;
    return isNext;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  private checkSize(token: Token): void {
    const { steps } = EXPRESSION_LIMITS;
    if (this.builder.steps.length - this.spare > steps)
      throw this.error(token, `the limit of ${steps} operations is passed here`);
  }

  /** Reads as far as operators bind more tightly than `looser`. */
  private expression(looser = 0): number {
    const { nesting } = EXPRESSION_LIMITS;
    if (++this.depth > nesting) throw this.error(this.next, `the limit of ${nesting} levels of nesting is passed here`);
    let left = this.operand();
    for (let previous = 0; ; ) {
      const operator = this.next;
      this.checkSize(operator);
      const [binding, build] = INFIX.get(operator.text) ?? [0];
      if (!build || binding <= looser) break;
      if (binding === Binding.comparison && previous === binding) {
        throw this.error(operator, 'comparisons do not chain; write a < b and b < c');
      }
      this.position++;
      // Powers group from the right.
      left = build(this.builder, left, this.expression(binding === Binding.power ? Binding.sign : binding));
      previous = binding;
    }
    if (looser < Binding.choice && this.take('?')) {
      const chosen = this.expression();
      this.expect(':');
      left = this.builder.apply('if', left, chosen, this.expression());
    }
    this.depth--;
    return left;
  }

  private operand(): number {
    if (this.take('-')) return this.builder.apply('negate', this.expression(Binding.sign));
    if (this.take('+')) return this.expression(Binding.sign);
    if (this.take('!')) return not(this.builder, this.expression(Binding.not));
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    const token = this.next;
    if (token.kind !== 'number' && token.kind !== 'name') throw this.unexpected('a value');
    this.position++;
    if (token.kind === 'name') return this.take('(') ? this.call(token) : this.named(token);
    if (Number(token.text) === Infinity) throw this.error(token, 'this number is too large');
    return this.builder.number(Number(token.text));
  }

  private named(token: Token): number {
    const step = this.names.get(token.text);
    if (step !== undefined) return step;
    if (token.text === 'pi') return this.builder.number(Math.PI);
    if (FUNCTIONS.has(token.text)) throw this.error(token, `${token.text} is a function; write ${token.text}(...)`);
    throw this.error(token, `unknown name "${token.text}"; the names are ${listed([...this.names.keys(), 'pi'])}`);
  }

  private call(name: Token): number {
    if (name.text === 'root') return this.root(name);
    const callable = FUNCTIONS.get(name.text);
    if (!callable) {
      const known = `the functions are ${listed([...FUNCTIONS.keys(), 'root'].sort())}`;
      const advice = this.names.has(name.text) ? 'write a product with *' : known;
      throw this.error(name, `unknown function "${name.text}"; ${advice}`);
    }
    const args = [this.expression()];
    while (this.take(',')) args.push(this.expression());
    this.expect(')');
    const [least, most] = callable.arity;
    if (args.length < least || args.length > most) {
      const wanted = `${least}${most > least ? ' or more' : ''} argument${most > 1 ? 's' : ''}`;
      throw this.error(name, `${name.text} takes ${wanted}, not ${args.length}`);
    }
    return callable.build(this.builder, args);
  }

  /** root(unknown, residual, from, to) */
  private root(name: Token): number {
    const { builder, names } = this;
    const unknown = this.next;
    if (unknown.kind !== 'name' || names.has(unknown.text)) {
      throw this.error(unknown, 'root starts with a new name for its unknown, as in root(w, w^3 + w - x, 0, 10)');
    }
    this.position++;
    this.expect(',');
    // No real variable has a negative index, and each enclosing root has a lesser depth.
    const placeholder = -this.depth;
    this.names = new Map(names).set(unknown.text, builder.variable(placeholder));
    const body = builder.formula(this.expression());
    this.names = names;
    const [from, to] = [0, 1].map(() => {
      this.expect(',');
      return this.expression();
    });
    this.expect(')');
    const residual = (at: number) => {
      this.checkSize(name);
      return builder.include(body, (index) => (index === placeholder ? at : builder.variable(index)));
    };
    return root(builder, residual, from, to);
  }
}

/** The names that expressions may use: the variables, in order, and whatever has been defined from them. */
export class Scope {
  private readonly builder = new FormulaBuilder();
  private readonly names: Map<string, number>;
  /** How many steps the definitions took. */
  private defined = 0;

  constructor(variables: readonly string[]) {
    this.names = new Map(variables.map((name, index) => [name, this.builder.variable(index)]));
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  define(name: string, expression: string): void {
    const before = this.builder.steps.length;
    this.names.set(name, this.read(expression));
    this.defined += this.builder.steps.length - before;
  }

  parse(expression: string): Formula {
    return this.builder.formula(this.read(expression));
  }

  /** As `parse`, but refuses a bare comparison: its 0 or 1 would be taken for a margin, perhaps the wrong way round. */
  parseLimitState(expression: string): Formula {
    const result = this.read(expression);
    if (this.builder.isTest(result)) {
      const reason = 'this is a condition; write a margin that fails at zero or below, such as R - S';
      throw errorIn(expression, Math.max(0, expression.search(/[<>=≤≥]/)), reason);
    }
    return this.builder.formula(result);
  }

  private read(expression: string): number {
    return new Parser(expression, this.builder, this.names, this.builder.steps.length - this.defined).whole();
  }
}
