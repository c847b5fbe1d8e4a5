// Keeps Dawn's notices about limits that Fractile never meets off stderr. Dawn prints them from native code and has no
// switch for them, so the only way is to point descriptor 2 elsewhere while it looks for adapters.
import { closeSync, constants, mkdtempSync, openSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';

const STDERR = 2;
const HARMLESS = /^Warning: maxDynamic\w+ artificially reduced .*\n/gm;

let isWanted = false;

/** For a program that owns its process. A library must leave its caller's descriptors alone. */
export function hushDawn(): void {
  isWanted = true;
}

const pathOf = (descriptor: number) => `/proc/self/fd/${descriptor}`;
const reopen = (descriptor: number) => openSync(pathOf(descriptor), constants.O_WRONLY | constants.O_NOCTTY);

/** Node has no dup2, but a new descriptor takes the lowest free number. */
function pointStderrAt(descriptor: number): void {
  closeSync(STDERR);
  // A driver's thread may hold the number for a moment.
  for (const deadline = performance.now() + 1000; performance.now() < deadline; ) {
    const opened = reopen(descriptor);
    if (opened === STDERR) return;
    closeSync(opened);
  }
  throw new Error('stderr could not be reopened');
}

/** A second way to stderr and a nameless scratch file, or nothing where stderr could not be put back as it was. */
function prepare(): { original: number; scratch: number } | undefined {
  if (!isWanted || process.platform !== 'linux' || process.stderr.writableLength > 0) return undefined;
  // Another thread's file could take the free number.
  if (process.getActiveResourcesInfo().some((name) => /^(FSReq|MessagePort|Worker)/.test(name))) return undefined;
  let original: number | undefined;
  try {
    // A socket cannot be reopened, and a file would lose the position that it shares with other writers.
    if (!isatty(STDERR) && !readlinkSync(pathOf(STDERR)).startsWith('pipe:')) return undefined;
    original = reopen(STDERR);
    const folder = mkdtempSync(join(tmpdir(), 'fractile-'));
    const scratch = openSync(join(folder, 'stderr'), 'w+');
    rmSync(folder, { recursive: true });
    return { original, scratch };
  } catch {
    if (original !== undefined) closeSync(original);
    return undefined;
  }
}

/** Runs `work`, and passes on all that it prints to stderr but the harmless notices. */
export function withoutNoise<T>(work: () => T): T {
  const prepared = prepare();
  if (!prepared) return work();
  const { original, scratch } = prepared;
  pointStderrAt(scratch);
  try {
    return work();
  } finally {
    pointStderrAt(original);
    const printed = readFileSync(scratch, 'utf8').replace(HARMLESS, '');
    closeSync(original);
    closeSync(scratch);
    if (printed) process.stderr.write(printed);
  }
}
