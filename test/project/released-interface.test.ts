// The flags and exports of the first release. The keys of its documents are checked where those are made: those of the
// analyses in test/host/library/commands.test.ts.
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import * as library from '../../apps/node/index.js';
import { fractileJson, scratch } from '../support/cli.js';
import { expectReleasedKeys, flagsOf, missingFrom, RELEASED } from '../support/interface.js';

test.each(Object.entries(RELEASED.flags))('%s has every released flag, and every choice', async (name, flags) => {
  const command = new Command(name);
  (await import(`../../apps/cli/commands/${name}.ts`)).define(command);
  expect(missingFrom(flagsOf(command.helpInformation()), flags)).toEqual([]);
});

test('every released export is there, on both platforms', async () => {
  expect(missingFrom(Object.keys(library), RELEASED.exports)).toEqual([]);
  const inBrowser = Object.keys(await import('../../dist/browser/index.js'));
  expect(missingFrom(inBrowser, Object.keys(library))).toEqual(['readModel']);
  for (const platform of ['node', 'browser']) {
    const [, types] = /^export type \{([^}]*)\}/m.exec(readFileSync(`apps/${platform}/index.ts`, 'utf8'));
    expect(missingFrom(types.match(/\w+/g), RELEASED.types)).toEqual([]);
  }
});

test.each(['init', 'preview'])('%s prints every released key', (name) => {
  expectReleasedKeys(
    name,
    fractileJson(RELEASED.documents[name].command.split(' ').map((word) => word.replace('OUT', scratch()))),
  );
});
