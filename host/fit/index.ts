// The door of `fit`: distributions fitted to a record, with return levels and the load ready to paste.
import * as z from 'zod';
import { InputError } from '../../src/base/errors.js';
import type { Source } from '../../src/input/source.js';
import { readTable } from '../../src/input/table.js';
import { tableOptionsSchema } from '../../src/input/table-options.js';
import { durationSchema } from '../../src/model/time.js';
import type { Finding } from '../analysis/finding.js';
import type { Host } from '../analysis/host.js';
import { checkOptions, listOf, out, seed } from '../analysis/options.js';
import { blankCanvas } from '../report/canvas.js';
import { jsonText } from '../report/format.js';
import { BLOCK_HOURS } from './blocks.js';
import { FAMILIES } from './families.js';
import { type Fit, fitRecord, fitResult } from './fit.js';
import * as tables from './tables.js';

export { DEFAULT_RETURN_PERIODS } from './fit.js';
export { DEFAULT_COVERAGE } from './series.js';
export { BLOCK_HOURS, FAMILIES, type Fit, tables };

const keyOf = <T extends object>(choices: T) => z.enum(Object.keys(choices) as (keyof T & string)[]);
const text = z.union([z.string(), z.number()]).transform(String);
const positive = z.number().positive();

export const OPTIONS = z
  .object({
    column: text,
    dist: keyOf(FAMILIES),
    method: keyOf(tables.METHOD_NAMES),
    returnPeriods: listOf(z.number().gt(1).max(1e9)),
    maxima: keyOf(BLOCK_HOURS),
    minima: keyOf(BLOCK_HOURS),
    threshold: z.number(),
    reference: z.number(),
    power: positive,
    yearStart: z.int().min(1).max(12),
    coverage: z.number().min(0).max(1),
    perYear: positive,
    missing: listOf(text),
    dateColumn: text,
    dateOrder: z.enum(['dmy', 'mdy']),
    load: z.string(),
    characteristic: positive,
    duration: durationSchema,
    byMonth: z.boolean(),
  })
  .partial()
  .extend({ ...tableOptionsSchema.shape, seed, out });
export type Options = z.input<typeof OPTIONS>;

export type FitResult = ReturnType<typeof fitResult>;

export interface FitFinding extends Finding<FitResult> {
  readonly fit: Fit;
}

export async function analyse(source: Source, given: Options, host: Host): Promise<FitFinding> {
  const options = { ...checkOptions(given, OPTIONS), spell: host.spell };
  const rivals = (['maxima', 'minima', 'perYear'] as const).filter((key) => options[key] !== undefined);
  if (rivals.length > 1) throw new InputError(`give only one of ${rivals.join(' and ')}`);
  const fit = host.warnings.joinedTo(fitRecord(await readTable(source, options), options));
  const result = fitResult(fit);
  const { name } = source;
  const report = async () => (await import('./report.js')).fitReport(name, fit, await blankCanvas());
  const output = { 'result.json': () => jsonText(result), 'load.yaml': () => fit.yaml, 'report.html': report };
  return { result, report, output, fit };
}
