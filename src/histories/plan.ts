import { type LoadModel, severitySign } from '../model/model.js';
import { layOutStream, type StreamLayout, WINDOW_STEPS } from './stream1/layout.js';
import { planScreen, type Screen } from './stream1/rungs.js';

/** All that a backend needs for a run, as plain data that can be posted to a thread. */
export interface Plan {
  readonly seed: number;
  readonly layout: StreamLayout;
  readonly screen: Screen;
  readonly windows: number;
  readonly targets: number;
  /**
   * Rows of `stride` values, one value a target. First a row of effects for each variable load, then one for each
   * permanent load, all signed so that higher is more severe. Then a row of those signs, and one of `screen.capped`.
   */
  readonly effects: Float32Array<ArrayBuffer>;
  /** Leaves room for a last tile of targets to run past the end. */
  readonly stride: number;
  /** Whether batches carry contribution vectors. */
  readonly contributions: boolean;
}

/** The most targets that a kernel takes at once. */
export const WIDEST_TILE = 32;

export function planRun(model: LoadModel, seed: number, contributions: boolean): Plan {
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
  return { seed, layout, screen, windows, targets: targets.length, effects, stride, contributions };
}
