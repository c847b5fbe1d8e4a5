import { type Host, Warnings } from '../../../../host/analysis/index.js';
import type { Source } from '../../../../src/input/source.js';
import type { Progress } from '../../protocol.js';
import { pacer } from './pace.js';
import type { Stage } from './page.js';
import { platform } from './platform.js';

/** The page as the host of a project's analysis. It offers no solver, so a file that runs a command is refused. */
export function hostOf({ open }: Source, stage?: Stage, unit: Progress['unit'] = 'samples'): Host {
  const progressAt = pacer(unit);
  return {
    ...{ platform, open, backend: stage?.backend, signal: stage?.signal, warnings: new Warnings() },
    onProgress: (done, total, counted, engine) =>
      stage?.progress({ ...progressAt(done, total, engine), unit: counted === 'histories' ? counted : unit }),
  };
}
