// The door of `girder`: the effects table of a continuous girder, from its influence lines.
import * as z from 'zod';
import { girderEffects } from '../../src/girder/effects.js';
import { girderSchema } from '../../src/girder/schema.js';
import { readDocument } from '../../src/input/document.js';
import type { Source } from '../../src/input/source.js';
import { effectsRows } from '../../src/model/effects.js';
import type { EffectsRow } from '../../src/model/schema.js';
import type { Finding } from '../analysis/finding.js';
import type { Host } from '../analysis/host.js';
import { checkOptions, out } from '../analysis/options.js';
import { effectsCsv, effectsTable } from '../report/effects.js';
import { tablePage } from '../report/table-page.js';

export const OPTIONS = z.object({ out });
export type Options = z.input<typeof OPTIONS>;

const girderFile = z.object({ girder: girderSchema });
export type GirderSpec = z.input<typeof girderSchema>;

export interface GirderResult extends ReturnType<typeof girderEffects> {
  readonly formatVersion: 1;
  /** The same rows, as a model's `effects` takes them. */
  readonly effects: EffectsRow[];
  readonly warnings: readonly string[];
}

export interface GirderFinding extends Finding<GirderResult> {
  /** The spans, with the units and the sign convention. */
  readonly title: string;
}

export async function analyse(source: Source, options: Options, host: Host): Promise<GirderFinding> {
  checkOptions(options, OPTIONS);
  const { girder } = readDocument(source, girderFile).value;
  const found = girderEffects(girder);
  const effects = effectsRows(found.loads, found.rows);
  const result = host.warnings.joinedTo<GirderResult>({ formatVersion: 1, ...found, effects, warnings: [] });
  const title = `Girder of ${girder.spans.join(' + ')} m. M is in kN m, sagging positive; V and R are in kN.`;
  const head = { title: 'Characteristic effects', subtitle: title, provenance: [['Input', source.name]] as const };
  const report = () => tablePage(head, [['Effects', effectsTable(result)]]);
  return { result, report, output: () => effectsCsv(result), title };
}
