// Which GPUs a computation runs on, and what happens when one fails.
import { AnalysisError, InputError, messageOf } from '../base/errors.js';
import { allowedAdapters, isAll, type Listed, pickAdapters, whyNoAdapter } from './adapters.js';
import { Gpu } from './gpu.js';
import type { DeviceControl, Platform } from './platform.js';

export interface Work {
  /**
   * `vector` is work that the threads do a number at a time. llvmpipe compiles it to vector code, which they cannot
   * match. For `histories` they have vector code of their own, and only hardware is faster.
   */
  readonly kind: 'histories' | 'vector';
  /** Whether the CPU would finish in about the time that a GPU takes to open and compile. */
  readonly isSmall?: boolean;
  /** Whether it can use several adapters. Otherwise it takes the first of those chosen. */
  readonly shares?: boolean;
}

/** The advice that ends a device's error, which is no use once the run has taken it. */
const ADVICE = /\s*(Retry, or use|Use) the CPU backend\.$/;

/**
 * Warns that a GPU has failed and that the run goes on, with so many `others` or on the CPU. Throws the error instead
 * where the GPU was demanded and none is left.
 */
export function carryOn(error: unknown, others: number, { backend, onWarning }: DeviceControl): void {
  if (error instanceof InputError || (backend === 'gpu' && others === 0)) throw error;
  const cause = messageOf(error).replace(ADVICE, '').replace(/\.?$/, '.');
  onWarning?.(`${cause} The run continues ${others > 0 ? 'without that adapter' : 'on the CPU'}.`);
}

async function adaptersFor(platform: Platform, { backend, adapter }: DeviceControl, work: Work): Promise<Listed[]> {
  if (adapter !== undefined) return pickAdapters(platform, adapter);
  const isDemanded = backend === 'gpu';
  if (work.isSmall && !isDemanded) return [];
  for await (const best of allowedAdapters(platform, isDemanded || work.kind === 'vector' ? 'any' : 'hardware')) {
    if (!isDemanded && best.software && !/llvmpipe/i.test(best.name)) break;
    return isAll(platform.adapterFilter) ? pickAdapters(platform, 'all') : [best];
  }
  if (isDemanded) throw new AnalysisError(whyNoAdapter(platform));
  return [];
}

export function refuseAdapterOnCpu({ backend, adapter }: DeviceControl): void {
  if (backend === 'cpu' && adapter !== undefined)
    throw new InputError('an adapter is for the GPU, and the backend is cpu; drop one of the two');
}

/** What `open` makes of each GPU that the work should use. None means that it is for the CPU. */
export async function openOnGpus<T>(
  platform: Platform,
  control: DeviceControl,
  work: Work,
  open: (gpu: Gpu) => Promise<T>,
): Promise<T[]> {
  refuseAdapterOnCpu(control);
  if (control.backend === 'cpu') return [];
  const chosen = await adaptersFor(platform, control, work).catch((error) => {
    carryOn(error, 0, control);
    return [];
  });
  const attempts = await Promise.allSettled(
    chosen.slice(0, work.shares ? undefined : 1).map(async ({ adapter }) => {
      const gpu = await Gpu.on(adapter);
      return open(gpu).catch((error) => {
        gpu.close();
        throw error;
      });
    }),
  );
  const opened = attempts.flatMap((attempt) => (attempt.status === 'fulfilled' ? [attempt.value] : []));
  for (const attempt of attempts) if (attempt.status === 'rejected') carryOn(attempt.reason, opened.length, control);
  return opened;
}
