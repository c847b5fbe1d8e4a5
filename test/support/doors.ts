// Analyses in the test's own process, which is far cheaper than starting the command.
import { expect, onTestFinished } from 'vitest';
import { openPath, withOwnInputs } from '../../apps/disk/files.js';
import { saveFinding } from '../../apps/node/machine.js';
import { nodePlatform } from '../../apps/node/platform.js';
import { nodeRuns } from '../../apps/node/runs.js';
import { Warnings } from '../../host/analysis/index.js';
import { analyse } from '../../host/simulate/index.js';
import { InputError } from '../../src/base/errors.js';

/** Makes a folder the working one until the test ends. */
export function workIn(folder) {
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

/** The message of a call that must be refused as bad input, for which the command exits with 2. */
export async function refusalOf(call) {
  const error = await call.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

/** As the library's `simulate`, but also gives the log, which tells where a stored run resumed. */
export function simulateWithLog(path, { backend, threads, stream, ...options }) {
  return withOwnInputs(async () => {
    const lines = [];
    const runs = nodeRuns({ log: (line) => lines.push(line) });
    const host = { platform: nodePlatform, open: openPath, warnings: new Warnings(), runs, backend, threads, stream };
    const finding = await analyse(await openPath(path), options, host);
    if (options.out) await saveFinding(finding, options.out);
    return { result: finding.result, log: lines.join('\n') };
  });
}
