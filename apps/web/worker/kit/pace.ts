import type { Engine } from '../../../../src/device/platform.js';
import type { Progress } from '../../protocol.js';

/** Turns counts into progress, with the speed since it was made. `before` were done already. */
export function pacer(unit: Progress['unit'], before = 0): (done: number, total?: number, engine?: Engine) => Progress {
  const started = performance.now();
  return (done, total, engine) => ({
    unit,
    done,
    total,
    engine,
    perSecond: (1000 * (done - before)) / (performance.now() - started),
  });
}
