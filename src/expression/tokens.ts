import { InputError } from '../base/errors.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  /** Offset into the expression. */
  readonly at: number;
}

export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_]*`;
const TOKEN = new RegExp(
  String.raw`\s*(?:(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>${NAME})|(?<symbol>\*\*|[<>=!]=|&&|\|\||\S))`,
  'guy',
);

/** Other ways to write a symbol, as in other languages or text pasted from a paper. */
const SPELLINGS = new Map(
  Object.entries({
    '**': '^',
    '−': '-',
    '–': '-',
    '×': '*',
    '·': '*',
    '≤': '<=',
    '≥': '>=',
    and: '&&',
    or: '||',
    not: '!',
  }),
);

export const isName = (text: string): boolean => new RegExp(`^${NAME}$`, 'u').test(text) && !SPELLINGS.has(text);

/** An error that gives the column, and shows it under the part of the expression around it. */
export function errorIn(expression: string, at: number, reason: string): InputError {
  const start = Math.max(0, at - 50);
  const before = (start > 0 ? '...' : '') + expression.slice(start, at);
  const after = expression.slice(at, at + 30) + (at + 30 < expression.length ? '...' : '');
  const shown = (before + after).replace(/[\s\p{Cc}]/gu, ' ').trimEnd();
  return new InputError(`column ${at + 1}: ${reason}\n    ${shown}\n    ${' '.repeat(before.length)}^`);
}

export function tokenise(expression: string): Token[] {
  const text = expression.trimEnd();
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: whole, index, groups = {} }): Token => {
    const written = groups.number ?? groups.name ?? groups.symbol;
    const at = index + whole.length - written.length;
    const respelt = SPELLINGS.get(written);
    if (respelt || groups.symbol) return { kind: 'symbol', text: respelt ?? written, at };
    return { kind: groups.number ? 'number' : 'name', text: written, at };
  });
  return [...tokens, { kind: 'end', text: '', at: text.length }];
}
