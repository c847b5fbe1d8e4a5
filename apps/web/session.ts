// The page's end of the analysis worker.
import type { Fault, Look, Reply, Request, Run, RunState, View } from './protocol.js';

/**
 * A worker that is silent for so long is deep in one computation, which only terminating it can end. Before a new run
 * that costs nothing, but after a stop it leaves the results without their controls.
 */
const PATIENCE_MS = { cancel: 250, stop: 3000 };

export interface Listener {
  onState(state: RunState): void;
  onView(view: View): void;
  onFile(file: File): void;
  onNoFile(fault: Fault): void;
}

const NO_WORKER = {
  en: 'The analysis stopped unexpectedly. Run it again, or reload the page.',
  ja: '解析が予期せず停止しました。再実行するか、ページを再読み込みしてください。',
};

const newWorker = () => new Worker(new URL('./analysis.js', import.meta.url), { type: 'module' });

export class Session {
  listener?: Listener;
  private worker?: Worker;
  /** Loaded in advance, to take the place of one that is terminated. */
  private spare?: Worker;
  /** Until it first speaks, a worker is only loading. */
  private isLoaded = false;
  private watchdog?: ReturnType<typeof setTimeout>;
  private current?: { run: Run; look: Look };
  private runs = 0;
  private state: RunState = { phase: 'running' };

  constructor() {
    this.start();
  }

  /** Ends the run that is under way, and hears no more of it. */
  cancel(): void {
    if (!this.current) return;
    this.current = undefined;
    this.post({ kind: 'cancel' });
    this.unlessHeard(PATIENCE_MS.cancel, () => this.send());
  }

  run(run: Omit<Run, 'id'>, look: Look): void {
    this.cancel();
    this.current = { run: { ...run, id: ++this.runs }, look };
    this.report({ phase: 'running' });
    this.send();
  }

  look(look: Look): void {
    if (!this.current) return;
    this.current = { ...this.current, look };
    this.worker?.postMessage({ kind: 'look', look } satisfies Request);
  }

  stop(): void {
    this.post({ kind: 'stop' });
    this.unlessHeard(PATIENCE_MS.stop, () => this.report({ ...this.state, phase: 'stopped' }));
  }

  download(name: string): void {
    this.post({ kind: 'download', name });
  }

  private send(): void {
    if (this.current) this.post({ kind: 'run', ...this.current });
  }

  private post(request: Request): void {
    (this.worker ?? this.start()).postMessage(request);
  }

  private unlessHeard(patience: number, instead: () => void): void {
    clearTimeout(this.watchdog);
    if (!this.isLoaded) return;
    this.watchdog = setTimeout(() => {
      this.terminate();
      instead();
    }, patience);
  }

  private start(): Worker {
    const worker = this.spare ?? newWorker();
    this.spare = undefined;
    worker.onmessage = ({ data }) => this.receive(data);
    worker.onerror = () => {
      this.terminate();
      this.report({ phase: 'failed', fault: { message: NO_WORKER, reason: NO_WORKER } });
    };
    this.worker = worker;
    return worker;
  }

  /** The worker's threads and its GPU device end with it. */
  private terminate(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.isLoaded = false;
  }

  private report(state: RunState): void {
    this.state = state;
    this.listener?.onState(state);
  }

  private receive(reply: Reply): void {
    this.isLoaded = true;
    if ('id' in reply && reply.id !== this.current?.run.id) return;
    if (reply.kind === 'view') this.spare ??= newWorker();
    if (reply.kind === 'heard') clearTimeout(this.watchdog);
    else if (reply.kind === 'state') this.report(reply.state);
    else if (reply.kind === 'view') this.listener?.onView(reply.view);
    else if (reply.kind === 'file') this.listener?.onFile(reply.file);
    else this.listener?.onNoFile(reply.fault);
  }
}
