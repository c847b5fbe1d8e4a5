// The door of `import`: an effects table from the member forces that an analysis program exports.
import * as z from 'zod';
import { InputError } from '../../src/base/errors.js';
import type { Source } from '../../src/input/source.js';
import { tableOptionsSchema } from '../../src/input/table-options.js';
import { effectsRows } from '../../src/model/effects.js';
import type { EffectsRow } from '../../src/model/schema.js';
import type { Finding } from '../analysis/finding.js';
import type { Host } from '../analysis/host.js';
import { checkOptions, listOf, out } from '../analysis/options.js';
import { effectsCsv, effectsTable } from '../report/effects.js';
import type { Table } from '../report/format.js';
import { tablePage } from '../report/table-page.js';
import { readForceTable } from './force-table.js';
import { type ImportedEffects, importEffects } from './import-effects.js';

const names = listOf(z.string());
const byLoad = z
  .record(z.string(), z.string())
  .transform((map) => Object.entries(map).map(([load, cases]) => `${load}=${cases}`));

export const OPTIONS = z.object({
  ...tableOptionsSchema.shape,
  /** Makes loads of cases, as `['D=DEAD+SDL']` or `{ D: 'DEAD+SDL' }`. */
  map: z.union([names, byLoad]).optional(),
  forces: names.optional(),
  members: names.optional(),
  out,
});
export type Options = z.input<typeof OPTIONS>;

export interface ImportResult extends ImportedEffects {
  readonly formatVersion: 1;
  /** The same rows, as a model's `effects` takes them. */
  readonly effects: EffectsRow[];
}

export const casesTable = ({ cases }: ImportResult): Table => ({
  header: ['case', 'load'],
  rows: cases.map(({ name, loads }) => [name, loads.join(', ') || '(left out)']),
  textColumns: 2,
});

export const forcesText = ({ forces }: ImportResult): string =>
  `Forces: ${forces.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)).join(', ')}`;

export async function analyse(sources: readonly Source[], given: Options, host: Host): Promise<Finding<ImportResult>> {
  const options = { ...checkOptions(given, OPTIONS), spell: host.spell };
  if (sources.length === 0) throw new InputError('there is no table of forces; give at least one');
  const imported = importEffects(await Promise.all(sources.map((source) => readForceTable(source, options))), options);
  const effects = effectsRows(imported.loads, imported.rows);
  const result = host.warnings.joinedTo<ImportResult>({ formatVersion: 1, ...imported, effects });
  const provenance = sources.map(({ name }) => ['Input', name] as const);
  const report = () =>
    tablePage({ title: 'Imported effects', subtitle: forcesText(result), warnings: result.warnings, provenance }, [
      ['Load cases', casesTable(result)],
      ['Effects', effectsTable(result)],
    ]);
  return { result, report, output: () => effectsCsv(result) };
}
