import { messageOf } from '../base/errors.js';
import type { Port } from './platform.js';

/** Work that a thread can do: set up once, then answer requests. */
export type Job<Setup, Request, Result> = (setup: Setup) => (request: Request) => Result;

/** Loaders of the jobs, by name. */
export type Jobs = Readonly<Record<string, () => Promise<{ job: Job<never, never, unknown> }>>>;

export type Call = { job: string; setup: unknown } | { request: unknown };
export type Reply = { result: unknown } | { error: string };

/** The memory behind a result's typed arrays, which is handed over rather than copied. */
function buffersOf(result: unknown): ArrayBuffer[] {
  const parts = ArrayBuffer.isView(result) ? [result] : Object.values(result ?? {});
  return [...new Set(parts.filter(ArrayBuffer.isView).map((view) => view.buffer as ArrayBuffer))];
}

/** The body of a worker thread. It loads only the job that it is given. */
export function serveJobs(port: Port, jobs: Jobs): void {
  let ready: Promise<(request: never) => unknown>;
  port.onMessage(async (message) => {
    const call = message as Call;
    if ('job' in call) {
      ready = jobs[call.job]().then(({ job }) => job(call.setup as never));
      // A failed set-up is reported with the first request.
      ready.catch(() => {});
      return;
    }
    try {
      const result = (await ready)(call.request as never);
      port.post({ result } satisfies Reply, buffersOf(result));
    } catch (error) {
      port.post({ error: messageOf(error) } satisfies Reply);
    }
  });
}
