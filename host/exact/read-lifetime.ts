// A variable of a reliability problem that is the lifetime extreme of a load model's target.
import * as z from 'zod';
import { InputError } from '../../src/base/errors.js';
import type { Platform, RunControl } from '../../src/device/platform.js';
import { quote, suggestion } from '../../src/input/names.js';
import type { Source } from '../../src/input/source.js';
import type { Target } from '../../src/model/model.js';
import { readModel } from '../../src/model/read-model.js';
import { type LifetimeEffect, lifetimeEffects, lifetimeKeys } from './lifetime-effect.js';

export const lifetimeSchema = z.strictObject({
  dist: z.literal('lifetime'),
  model: z.string().min(1).describe('The path of a load model.'),
  section: z.string().optional().describe('May be left out if the model has only one.'),
  effect: z.string().optional().describe('May be left out if the section has only one.'),
  extreme: z.enum(['max', 'min']).default('max'),
  ...lifetimeKeys,
});

export interface LifetimeHost {
  /** Without it, a lifetime effect by simulation is refused. */
  readonly platform?: Platform;
  readonly control?: RunControl;
  /** Receives the warnings of the load models. */
  readonly onWarning?: (warning: string) => void;
}

type Refuse = (key: string, reason: string) => InputError;

/** The targets of this section or effect, or of the only one there is. */
export function narrowed(
  targets: readonly Target[],
  key: 'section' | 'effect',
  name: string | undefined,
  refuse: Refuse,
): readonly Target[] {
  const names = [...new Set(targets.map((target) => target[key]))];
  if (name === undefined && names.length === 1) return targets;
  if (name !== undefined && names.includes(name)) return targets.filter((target) => target[key] === name);
  const fault = name === undefined ? 'is missing' : `no ${key} is called ${quote(name)}`;
  throw refuse(key, `${fault}; ${suggestion(name ?? '', names)}`);
}

export async function readLifetime(
  source: Source,
  written: z.output<typeof lifetimeSchema>,
  { platform, control, onWarning }: LifetimeHost,
  refuse: Refuse,
): Promise<LifetimeEffect> {
  const model = await readModel(await source.open(written.model));
  for (const warning of model.warnings ?? []) onWarning?.(`${written.model}: ${warning}`);
  const section = narrowed(model.targets, 'section', written.section, refuse);
  const targets = narrowed(section, 'effect', written.effect, refuse).filter((t) => t.extreme === written.extreme);
  try {
    return (await lifetimeEffects({ ...model, targets }, platform, { ...control, ...written }))[0];
  } catch (error) {
    throw error instanceof InputError && !error.place ? refuse('method', error.reason) : error;
  }
}
