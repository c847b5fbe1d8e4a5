import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../../src/base/errors.js';
import { saveFile } from '../../disk/files.js';
import { HOST, serveSite, siteFiles } from '../../node/site.js';
import { jsonFlag, wholeNumber } from '../flags/options.js';
import { catchInterrupt } from '../terminal/interrupt.js';
import { printResult, warn } from '../terminal/output.js';

interface Flags {
  port?: number;
  out?: string;
  json?: boolean;
}

/** A browser keeps edits by address, so the port stays the same whenever it can. */
const USUAL_PORT = 8642;

async function serve({ port, json }: Flags): Promise<void> {
  const server = await serveSite(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== 'listen') throw error;
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    if (port !== undefined) throw new InputError(`port ${port} ${cause}; choose another, or 0 for any`);
    warn(`Port ${USUAL_PORT} ${cause}, so this page will not have the edits that were made there.`);
    return serveSite(0);
  });
  const interrupted = once(catchInterrupt(), 'abort');
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  printResult(json, { url }, () => `Fractile is at ${url}\nPress Ctrl-C to stop.`);
  await interrupted;
  server.close().closeAllConnections();
}

async function copy(folder: string, { json }: Flags): Promise<void> {
  const files = await siteFiles();
  for (const [name, contents] of files) await saveFile(join(folder, name), contents);
  printResult(
    json,
    { folder, files: [...files.keys()] },
    () => `Wrote the site to ${folder}. Any static host can serve it.`,
  );
}

export function define(command: Command): void {
  command
    .description('serve the browser app on this machine')
    .option('--port <N>', `0 for any free one (default: ${USUAL_PORT})`, wholeNumber(0, 65_535))
    .addOption(new Option('--out <folder>', 'write the static site there instead').conflicts('port'))
    .addOption(jsonFlag())
    .action((flags: Flags) => (flags.out ? copy(flags.out, flags) : serve(flags)));
}
