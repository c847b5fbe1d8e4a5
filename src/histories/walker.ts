import { severitySign, type Target } from '../model/model.js';
import type { Replay } from './common/batch.js';

export interface Extreme {
  readonly step: number;
  readonly value: number;
}

/** The plain method, which both backends must agree with: every target at every step, in f64, with no bounds. */
export function walk(
  stream: { intensitiesAt: Replay },
  steps: number,
  targets: readonly Target[],
  history: number,
): Extreme[] {
  const extremes = targets.map((target) => ({ step: 0, value: -Infinity * severitySign(target) }));
  for (let step = 0; step < steps; step++) {
    const intensities = stream.intensitiesAt(history, step);
    targets.forEach((target, t) => {
      const value = target.effects.reduce((sum, effect, load) => sum + effect * intensities[load], 0);
      if (severitySign(target) * (value - extremes[t].value) > 0) extremes[t] = { step, value };
    });
  }
  return extremes;
}
