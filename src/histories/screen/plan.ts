import { type LoadModel, severitySign } from '../../model/model.js';
import type { RunShape } from '../common/batch.js';
import { layOutStream, type StreamLayout, WINDOW_STEPS } from './layout.js';
import { reachOf } from './reach.js';
import { planScreen, type Screen } from './rungs.js';

export interface ScreenPlan extends RunShape {
  readonly streamVersion: 1;
  readonly layout: StreamLayout;
  readonly screen: Screen;
  readonly windows: number;
  /**
   * Rows of `stride` values, one value a target. First a row of effects for each variable load, then one for each
   * permanent load, all signed so that higher is more severe. Then a row of those signs, and one of `screen.capped`.
   */
  readonly effects: Float32Array<ArrayBuffer>;
  /** Leaves room for a last tile of targets to run past the end. */
  readonly stride: number;
}

/** The most targets that a kernel takes at once. */
export const WIDEST_TILE = 32;

export function planScreening(model: LoadModel, shape: RunShape): ScreenPlan {
  const layout = layOutStream(model);
  const { targets } = model;
  const signed = (column: number) => targets.map((target) => severitySign(target) * target.effects[column]);
  const variable = layout.variable.map(({ column }) => signed(column));
  const byTarget = targets.map((_, target) => Float32Array.from(variable, (row) => row[target]));
  const screen = planScreen(model, layout, byTarget);

  const rows = [
    ...variable,
    ...layout.permanent.map(({ column }) => signed(column)),
    targets.map(severitySign),
    screen.capped,
  ];
  const stride = WIDEST_TILE * (Math.ceil(targets.length / WIDEST_TILE) + 1);
  const effects = new Float32Array(rows.length * stride);
  rows.forEach((row, i) => void effects.set(row, i * stride));
  const windows = Math.ceil(model.steps / WINDOW_STEPS);
  return { ...shape, streamVersion: 1, layout, screen, windows, effects, stride };
}

/** The most that the loads could do to each target, were each at the size that one pulse in a thousand reaches. */
export function screenedReaches({ layout, effects, stride, targets }: ScreenPlan): number[] {
  const rareIntensities = [...layout.variable, ...layout.permanent].map((load) => {
    const { low, high } = reachOf(layout, load, 1, 1e-3);
    return Math.max(-low, high);
  });
  return Array.from({ length: targets }, (_, target) =>
    rareIntensities.reduce((sum, rare, row) => sum + rare * Math.abs(effects[row * stride + target]), 0),
  );
}
