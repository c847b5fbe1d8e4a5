// Node's threads. One takes as long to boot as a model does to read and plan, so a command may start it beforehand.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';

/** The package's own folder, whether this runs from source or from dist/. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve('fractile/package.json'));

// The caller's own flags, such as --input-type, may not apply to a file.
const newWorker = () => new Worker(join(packageRoot, 'dist/thread.js'), { execArgv: [] });

let spare: Worker | undefined;

/** The spare keeps no process alive. If it fails, the next is started as usual, and reports that. */
export function startSpareWorker(): void {
  spare = newWorker().on('error', () => (spare = undefined));
  spare.unref();
}

export function takeWorker(): Worker {
  const worker = spare ?? newWorker();
  spare = undefined;
  worker.ref();
  return worker;
}
