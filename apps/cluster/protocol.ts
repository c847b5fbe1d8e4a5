// What a coordinator and its workers say to each other through Redis. All of it is data.
import * as z from 'zod';
import { modelDataSchema } from '../../host/runs/index.js';
import { LIMITS } from '../../src/model/model.js';

export const PROTOCOL_VERSION = 1;

export const QUEUE = { name: 'histories', prefix: 'fractile' } as const;
export const setupKey = (setup: string): string => `${QUEUE.prefix}:setup:${setup}`;
export const partKey = (jobId: string): string => `${QUEUE.prefix}:part:${jobId}`;

/** How long Redis keeps what a coordinator never came back for. */
export const KEPT_SECONDS = 24 * 3600;

/** Read first, since the rest of a job may differ between versions. */
export const versionsSchema = z.object({ protocolVersion: z.int(), streamVersion: z.int() });

export const jobSchema = versionsSchema.extend({
  /** The digest of the setup. */
  setup: z.string(),
  first: z.int().min(0).max(LIMITS.histories),
  count: z.int().min(1).max(LIMITS.histories),
  /** Whether the result is a histogram on the setup's bins, rather than every extreme. */
  counted: z.boolean(),
});
export type JobData = z.output<typeof jobSchema>;

/** What all the jobs of a run share. */
export const setupSchema = z.object({
  model: modelDataSchema,
  seed: z.int().nonnegative(),
  backend: z.enum(['auto', 'gpu', 'cpu']),
  contributions: z.boolean(),
  bins: z.object({ bits: z.int().min(0).max(8), axes: z.array(z.number()) }).optional(),
});

/** The same range of the same run always has the same id, so the queue holds it once. */
export const jobIdOf = ({ setup, first, count, counted }: JobData): string =>
  `${setup}-${counted ? 'counts' : 'samples'}-${first}-${count}`;
