// The worker that runs the current project, draws its results and makes its downloads.

import { DeviceLost, InputError } from '../../../src/base/errors.js';
import type { BackendChoice } from '../../../src/device/platform.js';
import type { Look, Progress, Reply, Request, Run, RunState } from '../protocol.js';
import type { Analysis, Outcome } from './kit/page.js';
import { platform } from './kit/platform.js';
import { loadPage } from './load-page.js';
import { faultOf, sourceOf } from './source.js';

const PROGRESS_MS = 100;

const post = (reply: Reply) => postMessage(reply);

/** A lost device is usually back at once. If it is not, or is lost again, the CPU finishes the run. */
async function backendAfter(losses: number, chosen: BackendChoice): Promise<BackendChoice> {
  if (losses === 1) for await (const _ of platform.adapters('any')) return chosen;
  return 'cpu';
}

class Running {
  private readonly controller = new AbortController();
  private state: RunState = { phase: 'running' };
  private outcome?: Outcome;
  private reportedAt = 0;
  private isAbandoned = false;
  private readonly onWarning = (deviceWarning: string) => this.report({ deviceWarning });

  constructor(
    private readonly run: Run,
    private look: Look,
  ) {}

  async start(): Promise<void> {
    const { page, project } = this.run;
    const { signal } = this.controller;
    try {
      const [{ open }, source] = await Promise.all([loadPage(page), sourceOf(project)]);
      signal.throwIfAborted();
      await this.surviveLosses(open(source));
      this.report({ phase: 'done' });
    } catch (error) {
      const phase = error instanceof InputError ? 'invalid' : 'failed';
      this.report(signal.aborted ? { phase: 'stopped' } : { phase, fault: faultOf(error, project.name) });
    }
  }

  stop(): void {
    this.controller.abort();
  }

  /** Stops without drawing what it has so far. */
  abandon(): void {
    this.controller.abort();
    this.isAbandoned = true;
  }

  draw(look = this.look): void {
    this.look = look;
    const { id, project } = this.run;
    if (!this.outcome || this.isAbandoned) return;
    const downloads = [...new Set([project.name, ...project.files.keys(), ...Object.keys(this.outcome.files)])];
    post({ kind: 'view', id, view: { ...this.outcome.view(look), downloads } });
  }

  async download(name: string): Promise<void> {
    const { project } = this.run;
    try {
      const own = name === project.name ? project.text : project.files.get(name);
      const contents = own ?? (await this.outcome?.files[name]()) ?? '';
      const pieces = typeof contents === 'string' || contents instanceof Blob ? [contents] : [...contents];
      post({ kind: 'file', file: new File(pieces, name) });
    } catch (error) {
      post({ kind: 'no file', fault: faultOf(error) });
    }
  }

  private async surviveLosses(analysis: Analysis): Promise<void> {
    const { signal } = this.controller;
    const { onWarning } = this;
    const show = (outcome: Outcome) => {
      this.outcome = outcome;
      this.draw();
    };
    for (let { backend } = this.run, losses = 1; ; losses++) {
      try {
        return await analysis({ backend, signal, show, onWarning, progress: (progress) => this.advance(progress) });
      } catch (error) {
        if (!(error instanceof DeviceLost) || signal.aborted) throw error;
        backend = await backendAfter(losses, backend);
        this.report({ deviceLosses: losses });
      }
    }
  }

  private advance(progress: Progress): void {
    this.state = { ...this.state, progress };
    if (performance.now() - this.reportedAt > PROGRESS_MS || progress.done === progress.total) this.report({});
  }

  private report(change: Partial<RunState>): void {
    this.state = { ...this.state, ...change };
    this.reportedAt = performance.now();
    post({ kind: 'state', id: this.run.id, state: this.state });
  }
}

let current: Running | undefined;

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === 'look') return current?.draw(request.look);
  if (request.kind === 'download') return current?.download(request.name);
  if (request.kind === 'run') {
    current = new Running(request.run, request.look);
    return current.start();
  }
  post({ kind: 'heard' });
  return request.kind === 'stop' ? current?.stop() : current?.abandon();
});

// Most visits start here, and loading it need not wait for the request.
loadPage('simulation').catch(() => {});
