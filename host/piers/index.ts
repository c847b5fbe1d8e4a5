// The door of `piers`: the variability of steel piers' seismic response, their structural factor and their fragility.
import * as z from 'zod';
import type { Source } from '../../src/input/source.js';
import type { Finding, Folder } from '../analysis/finding.js';
import { controlOf, type Host } from '../analysis/host.js';
import { checkOptions, out, seed } from '../analysis/options.js';
import { blankCanvas } from '../report/canvas.js';
import { jsonText } from '../report/format.js';
import { type PierStudy, readPiers } from './read-piers.js';
import { LIMITS, piersSchema } from './schema.js';
import { type PiersResult, studyPiers } from './study.js';
import * as tables from './tables.js';

export { LIMITS, type PiersResult, readPiers as read, tables };
export type PiersSpec = z.input<typeof piersSchema>;

export const loadFigures = async () => ({
  ...(await import('./figures.js')),
  ...(await import('../spectrum/figures.js')),
});

export const OPTIONS = z.object({
  /** For each pier and motion. */
  samples: z.int().min(2).max(LIMITS.samples).optional(),
  hysteresis: piersSchema.shape.hysteresis.unwrap().optional(),
  seed,
  out,
});
export type Options = z.input<typeof OPTIONS>;

export interface PiersFinding extends Finding<PiersResult> {
  readonly study: PierStudy;
  readonly output: Folder;
}

/** `onPier` is shown the piers so far, after each. */
export async function analyse(
  source: Source,
  given: Options,
  host: Host,
  onPier?: (soFar: PiersFinding) => void,
): Promise<PiersFinding> {
  const options = checkOptions(given, OPTIONS);
  const written = await readPiers(source, options.seed);
  const { samples = written.samples, hysteresis = written.hysteresis } = options;
  const study = { ...written, samples, hysteresis };

  function findingOf(found: PiersResult): PiersFinding {
    const result = host.warnings.joinedTo(found);
    const report = async () => (await import('./report.js')).piersReport(study, result, await blankCanvas([source]));
    const output = {
      'result.json': () => jsonText(result),
      'responses.csv': () => tables.responsesCsv(result),
      'report.html': report,
    };
    return { result, report, output, study };
  }

  const control = controlOf(host, 'time histories');
  return findingOf(
    await studyPiers(study, host.platform, { ...control, onPier: onPier && ((soFar) => onPier(findingOf(soFar))) }),
  );
}
