import { AnalysisError } from '../../src/base/errors.js';
import { carryOn } from '../../src/device/choose-gpus.js';
import type { DeviceControl, Platform } from '../../src/device/platform.js';
import type { HistoryRange } from '../../src/histories/common/batch.js';
import { openCpuBackend } from '../../src/histories/cpu/backend.js';
import type { Plan } from '../../src/histories/plan.js';
import { chooseBackends } from './choose-backend.js';
import type { Keeping } from './keeping.js';
import { cutAt, endOf, type Part } from './part.js';
import { type RangeControl, Runner } from './runner.js';
import { Sharing } from './sharing.js';

/** This machine's backends on one plan. What a failed GPU leaves goes to the others, and after the last to the CPU. */
export class Team {
  private runners?: Runner[];
  private sharing?: Sharing;
  /** Histories reported as done and then lost with a device's histogram. They are not reported twice. */
  private overReported = 0;

  constructor(
    private readonly platform: Platform,
    private readonly plan: Plan,
    private readonly devices: DeviceControl,
  ) {}

  /** As `Runner.parts`. The first call opens the backends. */
  async *parts(range: HistoryRange, keeping: Keeping | undefined, control: RangeControl): AsyncGenerator<Part> {
    const { platform, plan, devices } = this;
    this.runners ??= (await chooseBackends(platform, plan, devices, control.wholeRun)).map((each) => new Runner(each));
    const { runners } = this;
    if (runners.length > 1) {
      this.sharing ??= new Sharing(runners);
      yield* this.sharing.parts(range, keeping, control.signal, (runner, share, signal) =>
        this.attempt(runner, share, keeping, { ...control, signal }),
      );
      return;
    }
    for (let rest = range; rest.count > 0; ) {
      for await (const part of this.attempt(runners[0], rest, keeping, control)) {
        [, rest] = cutAt(rest, endOf(part));
        yield part;
      }
    }
  }

  close(): void {
    for (const { backend } of this.runners?.splice(0) ?? []) backend.close();
  }

  /** The range's parts, as far as the runner gets. If it stops short, it has been taken off the team. */
  private async *attempt(runner: Runner, range: HistoryRange, keeping: Keeping | undefined, control: RangeControl) {
    let undelivered = 0;
    const onHistories = (count: number) => {
      const repeated = Math.min(count, this.overReported);
      this.overReported -= repeated;
      undelivered += count;
      if (count > repeated) control.onHistories?.(count - repeated);
    };
    try {
      for await (const part of runner.parts(range, keeping, { ...control, onHistories })) {
        undelivered -= part.count;
        yield part;
      }
    } catch (error) {
      control.signal?.throwIfAborted();
      this.retire(runner, error);
      this.overReported += undelivered;
    }
  }

  private retire(runner: Runner, error: unknown): void {
    const { runners = [], platform, plan, devices } = this;
    const isGpuFault = error instanceof AnalysisError && runner.backend.engine.backend === 'gpu';
    if (!isGpuFault || !runners.includes(runner)) throw error;
    carryOn(error, runners.length - 1, devices);
    runners.splice(runners.indexOf(runner), 1);
    runner.backend.close();
    if (runners.length === 0) runners.push(new Runner(openCpuBackend(platform, plan, devices.threads)));
  }
}
