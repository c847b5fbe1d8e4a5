// A schema's complaints, put in the user's terms; and the slips that need no complaint.
import type * as z from 'zod';
import { fold, listed, quote, suggestion } from './names.js';
import { parseNumber } from './number.js';

type Issue = z.core.$ZodIssue;

const KINDS: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list, such as [a, b]',
  tuple: 'a list, such as [a, b]',
};

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** "<what is wrong with value>; give <expected>" */
export function mismatch(value: unknown, expected: string): string {
  if (value === undefined) return `is missing; give ${expected}`;
  if (value === null) return `has no value; give ${expected}`;
  if (typeof value === 'object') return `is ${Array.isArray(value) ? 'a list' : 'a set of keys'}; give ${expected}`;
  return `is ${typeof value === 'string' ? quote(value) : String(value)}; give ${expected}`;
}

function unknownKey(key: string, known: readonly string[]): string {
  if (/^\d+$/.test(key)) return 'unknown key; a comma ends a value, so write numbers as 0.5 and 1000';
  if (/[:=：]/.test(key)) return 'unknown key; put a colon and a space between a key and its value';
  return `unknown key; ${suggestion(key, known)}`;
}

function badChoice(value: unknown, choices: readonly unknown[]): string {
  const names = choices.filter((choice) => choice !== undefined).map(String);
  return typeof value === 'string'
    ? `is ${quote(value)}; ${suggestion(value, names)}`
    : mismatch(value, listed(names, 'or'));
}

/** The choices of a discriminated union whose key matched none, and what that key held. */
function discriminated(issue: Issue | z.core.$ZodRawIssue): { value: unknown; choices: unknown[] } | undefined {
  const { discriminator, options, input } = issue as { discriminator?: string; options?: unknown[]; input?: unknown };
  return discriminator && options && isMapping(input) ? { value: input[discriminator], choices: options } : undefined;
}

/** Zod asks this for the message of each issue that its schema does not word itself. */
export const wording: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case 'invalid_type':
      return mismatch(issue.input, KINDS[issue.expected] ?? 'keys with values, such as { key: value }');
    case 'invalid_value':
      return badChoice(issue.input, issue.values);
    case 'unrecognized_keys':
      return unknownKey(issue.keys[0], Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {}));
    case 'invalid_union': {
      const union = discriminated(issue);
      if (union) return badChoice(union.value, union.choices);
      const forms = issue.errors.flatMap(([first]) => /; (?:give|choose from) (.*)/.exec(first.message)?.[1] ?? []);
      return mismatch(issue.input, [...new Set(forms)].join(', or ') || 'one of the forms in the manual');
    }
    case 'too_small':
    case 'too_big': {
      const [limit, inclusive, exclusive] =
        issue.code === 'too_small' ? [issue.minimum, 'at least', 'more than'] : [issue.maximum, 'at most', 'less than'];
      const bound = `${issue.inclusive === false ? exclusive : inclusive} ${limit}`;
      if (typeof issue.input === 'number') return mismatch(issue.input, bound);
      const { length, size } = issue.input as { length?: number; size?: number };
      return `has ${length ?? size} ${issue.origin === 'string' ? 'characters' : 'entries'}; give ${bound}`;
    }
    default:
      return undefined;
  }
};

/** Replaces each union's complaint by those of the form that the user most likely meant. */
export function specificIssues(issues: readonly Issue[]): Issue[] {
  return issues.flatMap((issue) => {
    if (issue.code !== 'invalid_union') return [issue];
    const isOtherForm = ({ code, path }: Issue) =>
      path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
    const cost = (form: Issue[]) =>
      form.reduce((sum, one) => sum + (one.code === 'unrecognized_keys' ? one.keys.length : 1), 0);
    const [meant] = issue.errors.filter((form) => !form.some(isOtherForm)).sort((a, b) => cost(a) - cost(b));
    return meant ? specificIssues(meant).map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })) : [issue];
  });
}

/** What the user can only have meant: 0.5 for "０.５", true for yes, gumbel for Gumbel. Undefined if nothing. */
export function evidentValue(issue: Issue): unknown {
  const choice =
    discriminated(issue) ?? (issue.code === 'invalid_value' && { value: issue.input, choices: issue.values });
  if (choice)
    return choice.choices.find((one) => typeof choice.value === 'string' && fold(String(one)) === fold(choice.value));
  if (issue.code === 'invalid_union')
    return issue.errors.map(([first]) => first && evidentValue(first)).find((value) => value !== undefined);
  if (issue.code !== 'invalid_type') return undefined;

  const input: unknown = issue.input;
  if (issue.expected === 'string' && typeof input === 'number') return String(input);
  if (typeof input !== 'string') return undefined;
  if (issue.expected === 'boolean') {
    return /^(true|yes|on|false|no|off)$/i.test(input) ? /^(true|yes|on)$/i.test(input) : undefined;
  }
  const number = parseNumber(input.replace(/(?<=\d)_(?=\d{3})/g, ''));
  return issue.expected === 'number' && Number.isFinite(number) ? number : undefined;
}
