// How loads are made of load cases: D=DEAD+SDL, W=0.8*WIND, L=LANE1|LANE2.
import { InputError } from '../../src/base/errors.js';
import { quote, suggestion } from '../../src/input/names.js';

export interface Term {
  readonly factor: number;
  readonly loadCase: string;
}

export interface MappedLoad {
  readonly name: string;
  /** The load is the envelope of these sums. */
  readonly alternatives: readonly (readonly Term[])[];
}

/** A case's own name may hold + or -, as in "1.5(DL+LL)", so the longest name that fits is taken first. */
export function parseMapping(text: string, cases: readonly string[]): MappedLoad {
  const refuse = (reason: string) => new InputError(`the mapping ${quote(text)} ${reason}`);
  const [, name, formula] = /^([^=]*[^=\s])\s*=(.*)$/s.exec(text.trim()) ?? [];
  if (!formula) throw refuse('has no load or no case; write it as LOAD=CASE, such as D=DEAD+SDL');
  const longestFirst = cases.toSorted((a, b) => b.length - a.length);
  const caseAt = (rest: string) => {
    const fits = (key: (name: string) => string) =>
      longestFirst.find((one) => key(rest).startsWith(key(one)) && /^\s*([-+|]|$)/.test(rest.slice(one.length)));
    return fits((name) => name) ?? fits((name) => name.toLowerCase());
  };

  const alternatives: Term[][] = [[]];
  for (let rest = formula.trim(); rest; ) {
    if (rest.startsWith('|') && alternatives[0].length > 0) {
      alternatives.push([]);
      rest = rest.slice(1).trimStart();
    }
    const [prefix, sign, factor = '1'] = caseAt(rest)
      ? ['']
      : (/^([-+]?)\s*(?:(\d*\.?\d+(?:e[-+]?\d+)?)\s*\*\s*)?/i.exec(rest) ?? ['']);
    rest = rest.slice(prefix.length);
    const loadCase = caseAt(rest);
    if (loadCase === undefined) {
      const typed = rest.split(/[+|]/)[0].trim();
      throw refuse(`names ${quote(typed)}, which is no load case of the table; ${suggestion(typed, cases)}`);
    }
    alternatives.at(-1)?.push({ factor: (sign === '-' ? -1 : 1) * Number(factor), loadCase });
    rest = rest.slice(loadCase.length).trimStart();
  }
  return { name, alternatives };
}
