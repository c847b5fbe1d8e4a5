// Finds the way from a result, which is plain data, back to its report.
import { InputError } from '../../src/base/errors.js';
import type { Finding } from '../analysis/finding.js';
import type { Host } from '../analysis/host.js';

type Report = Finding['report'];

const rerun =
  (again: NonNullable<Finding['again']>, host: Host): Report =>
  async () =>
    (await again(host)).report();

/**
 * A simulation's report is drawn from its samples, which may take 256 MiB. A study that keeps a thousand results must
 * not keep a thousand of those. So only the latest are held, and an earlier run is repeated if its report is wanted.
 */
export class Reports {
  private readonly byResult = new WeakMap<object, Report>();
  private latest?: { result: WeakRef<object>; rerun: Report };

  /** `host` is for a repeated run. */
  note({ result, report, again }: Finding, host: Host): void {
    this.byResult.set(result, report);
    if (!again) return;
    const earlier = this.latest?.result.deref();
    if (earlier && this.latest) this.byResult.set(earlier, this.latest.rerun);
    this.latest = { result: new WeakRef(result), rerun: rerun(again, host) };
  }

  async of(result: object): Promise<string> {
    const report = this.byResult.get(result);
    if (report) return report();
    throw new InputError('report takes the very object that an analysis resolved to, and not a copy or its promise');
  }
}
