// The step that every analysis of lifetimes shares: running a load model's histories.
import * as z from 'zod';
import type { LoadModel } from '../../src/model/model.js';
import { simulate } from '../runs/simulate.js';
import type { Simulation } from '../runs/simulation.js';
import { controlOf, type Host, type RunRequest } from './host.js';
import { histories, seed } from './options.js';

export const RUN_OPTIONS = z.object({
  histories,
  seed,
  /** Runs until each interval is within this share of its target's scale. `histories` is then a limit. */
  precision: z.number().gt(0).lt(1).optional(),
  /** MiB for single extremes, beyond which they go into a histogram. */
  sampleMemory: z.number().positive().optional(),
});

export type RunOptions = z.output<typeof RUN_OPTIONS>;

/** A stored run goes on with the stream that it began on, unless another is asked for. */
export async function streamFor({ stream, runs }: Host, folder?: string): Promise<number | undefined> {
  return stream ?? (folder === undefined ? undefined : await runs?.streamIn(folder));
}

export async function runModel(
  model: LoadModel,
  { histories, seed, precision: tolerance, sampleMemory }: RunOptions,
  wanted: Pick<RunRequest, 'fractiles' | 'folder' | 'extremes' | 'shard'>,
  host: Host,
): Promise<Simulation> {
  host.warnings.add(...(model.warnings ?? []));
  const request = {
    ...controlOf(host, 'histories'),
    ...{ histories, seed, sampleMemory, ...wanted },
    stream: await streamFor(host, wanted.folder),
    precision: tolerance ? { tolerance, fractiles: wanted.fractiles } : undefined,
  };
  return host.runs ? host.runs.simulate(model, request) : simulate(model, host.platform, request);
}

/** As `Finding.failure`. */
export function imprecision(...simulations: readonly (Simulation | undefined)[]): string | undefined {
  const isShort = simulations.some((simulation) => simulation?.precision?.met === false);
  return isShort ? 'the run reached its limit of histories before its precision' : undefined;
}
