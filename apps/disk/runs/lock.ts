// Keeps a second process out of a run's folder. A killed process leaves its lock, so a live one keeps touching it.
import { mkdir, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../src/base/errors.js';
import { unwritable } from '../files.js';

const TOUCH_MS = 500;
const ABANDONED_MS = 10_000;

function hasEnded(holder: string): boolean {
  const [, pid, host] = /^process (\d+) on (.*)$/.exec(holder) ?? [];
  try {
    if (host === hostname()) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Watches for a touch, since another machine's clock and processes cannot be seen from here. */
async function liveHolder(file: string, signal?: AbortSignal): Promise<string | undefined> {
  const touched = async () => (await stat(file).catch(() => undefined))?.mtimeMs;
  const before = await touched();
  for (let waited = 0; waited < ABANDONED_MS; waited += TOUCH_MS) {
    const holder = await readFile(file, 'utf8').catch(() => undefined);
    if (holder === undefined || hasEnded(holder)) return undefined;
    if ((await touched()) !== before) return holder;
    await sleep(TOUCH_MS, undefined, { signal });
  }
}

/** Makes the folder if need be, and returns the function that unlocks it. */
export async function lockFolder(folder: string, signal?: AbortSignal): Promise<() => Promise<void>> {
  const file = join(folder, 'lock');
  const unlock = () => rm(file, { force: true });
  const take = () =>
    writeFile(file, `process ${process.pid} on ${hostname()}`, { flag: 'wx' }).then(
      () => true,
      async (error: NodeJS.ErrnoException) => {
        if (error.code === 'EEXIST') return false;
        await unlock().catch(() => {});
        return unwritable(folder)(error);
      },
    );
  await mkdir(folder, { recursive: true }).catch(unwritable(folder));
  while (!(await take())) {
    const holder = await liveHolder(file, signal);
    if (holder !== undefined)
      throw new InputError(`${holder} is running in this folder; wait for it, or give another folder`, {
        file: folder,
      });
    await unlock().catch(unwritable(file));
  }
  const touching = setInterval(() => utimes(file, new Date(), new Date()).catch(() => {}), TOUCH_MS);
  return () => {
    clearInterval(touching);
    return unlock();
  };
}
