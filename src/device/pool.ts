import { AnalysisError } from '../base/errors.js';
import type { Engine, Platform, Thread } from './platform.js';
import type { Call, Reply } from './serve.js';

interface Task<Result> {
  resolve(result: Result): void;
  reject(error: Error): void;
}

/** Threads that all run one job of host/threads/index.ts. Close it, or the process stays alive. */
export class ThreadPool<Setup, Request, Result> {
  readonly engine: Engine;
  private readonly threads: { thread: Thread; tasks: Task<Result>[] }[];
  private failure?: Error;

  constructor(
    platform: Platform,
    job: string,
    setup: Setup,
    readonly size = platform.cores,
  ) {
    this.engine = { backend: 'cpu', adapter: `${size} CPU thread${size === 1 ? '' : 's'}` };
    this.threads = Array.from({ length: size }, () => {
      const thread = platform.startThread();
      const tasks: Task<Result>[] = [];
      thread.onMessage((message) => {
        const reply = message as Reply;
        if ('error' in reply) this.close(new AnalysisError(`A CPU thread failed: ${reply.error}`));
        else tasks.shift()?.resolve(reply.result as Result);
      });
      thread.onError((error) => this.close(new AnalysisError(`A CPU thread failed: ${error.message}`)));
      thread.post({ job, setup } satisfies Call);
      return { thread, tasks };
    });
  }

  /** Queues a request on the least busy thread. */
  run(request: Request): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    const { thread, tasks } = this.threads.reduce((a, b) => (b.tasks.length < a.tasks.length ? b : a));
    thread.post({ request } satisfies Call);
    return new Promise((resolve, reject) => tasks.push({ resolve, reject }));
  }

  /** Stops the threads at once and rejects whatever is unfinished. */
  close(reason: Error = new AnalysisError('The CPU threads were stopped.')): void {
    this.failure ??= reason;
    for (const { thread, tasks } of this.threads) {
      thread.stop();
      for (const task of tasks.splice(0)) task.reject(this.failure);
    }
  }
}
