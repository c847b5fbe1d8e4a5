// What a program outside can see of Fractile, in a form that can be listed.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

/** Listed by the first release itself. Never write it again. */
export const RELEASED = JSON.parse(readFileSync('test/cases/interface-1/interface.json', 'utf8'));

/** Every key of a JSON document with the kind of its value, such as `targets[].mean: number`. */
function keysOf(value, path = '') {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => keysOf(item, `${path}[]`)))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysOf(item, path ? `${path}.${key}` : key));
}

/** From a command's help: each flag with the kind of its argument, and each of its choices. */
export function flagsOf(help) {
  return help
    .split(/\n(?= {2}-)/)
    .slice(1)
    .flatMap((entry) => {
      const [, flag, argument = ''] = /(--[\w-]+)( [<[])?/.exec(entry);
      const choices = /\(choices:((?:\s*"[^"]*",?)+)/.exec(entry)?.[1].match(/[^\s",]+/g) ?? [];
      return [argument ? `${flag} VALUE` : flag, ...choices.map((choice) => `${flag} ${choice}`)];
    });
}

export const missingFrom = (found, wanted) => wanted.filter((each) => !found.includes(each));

/** The document has every key that the first release gave for the case of this name. */
export function expectReleasedKeys(name, document) {
  expect(missingFrom(keysOf(document), RELEASED.documents[name].keys)).toEqual([]);
}
