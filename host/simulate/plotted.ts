import { InputError } from '../../src/base/errors.js';
import type { LoadModel } from '../../src/model/model.js';

/** Refuses, before the run, a section to plot that no model has. */
export function checkPlotted(models: readonly LoadModel[], plot: readonly string[] = []): void {
  for (const name of plot) {
    if (models.some(({ targets }) => targets.some(({ section }) => section === name))) continue;
    throw new InputError(`there is no section "${name}" to plot; the first is "${models[0].targets[0].section}"`);
  }
}
