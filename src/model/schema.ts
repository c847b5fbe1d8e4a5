// How a load model is written.
import * as z from 'zod';
import { type DistributionSpec, distributionSchema } from '../distributions/schema.js';
import { girderSchema } from '../girder/schema.js';
import { named } from '../input/named.js';
import { inputTableSchema } from '../input/named-table.js';
import { LIMITS } from './model.js';
import { durationSchema, monthsSchema, rateSchema } from './time.js';

const loadNames = z.union([z.string().transform((name) => [name]), z.array(z.string())]).default([]);

export const permanentLoad = z.strictObject({
  process: z.literal('permanent').describe('One draw for each history.'),
  intensity: distributionSchema.describe('The load divided by its characteristic value.'),
});

export const variableLoad = z.strictObject({
  process: z.enum(['pulse', 'renewal']).describe('Intervals of a fixed length (pulse), or of a random one (renewal).'),
  duration: durationSchema.describe('The length of an interval, such as 2 h. For a renewal load, its mean.'),
  rate: rateSchema.optional().describe('How often the load comes while it is in season, such as 2/day.'),
  probability: z.number().min(0).max(1).optional().describe('The chance that an interval is loaded.'),
  intensity: distributionSchema.optional().describe('The load divided by its characteristic value.'),
  maximumOver: durationSchema
    .optional()
    .describe('The intensity is that of the largest pulse in this time, such as 1 year.'),
  maximumOf: z
    .enum(['magnitude', 'one-direction'])
    .optional()
    .describe("What a reversible load's maximum was taken of."),
  months: monthsSchema.optional().describe('The months in which the load acts, such as Dec-Mar.'),
  intensityByMonth: named(distributionSchema, 12).optional().describe('Intensities under keys such as Jan or Jun-Aug.'),
  reversible: z.boolean().default(false).describe('Gives each pulse a random sign.'),
  twoSided: z.boolean().optional().describe('Whether a designer applies the load in whichever direction is adverse.'),
  onlyWith: loadNames.describe('Loads that must all be acting for this one to act.'),
  notWith: loadNames.describe('Loads that suppress this one while they act.'),
});

export const modelSchema = z.strictObject({
  name: z.string().min(1).optional().describe('What results call the model.'),
  period: durationSchema.describe('The lifetime, such as 100 years.'),
  step: durationSchema.describe('The time step, such as 2 h.'),
  histories: z.int().min(1).max(LIMITS.histories).default(1000).describe('How many lifetimes to simulate.'),
  seed: z.int().min(0).default(1).describe('The seed of the random stream.'),
  loads: named(z.discriminatedUnion('process', [permanentLoad, variableLoad]), LIMITS.loads).describe(
    'The loads, by name.',
  ),
  exclusive: z
    .array(z.array(z.string()).min(2))
    .default([])
    .describe('Groups of loads that never act together. The first listed prevails.'),
  effects: inputTableSchema(LIMITS.targets / 2, 2 * LIMITS.loads + 2)
    .optional()
    .describe('The effects table: its path, its path with options, or its rows.'),
  units: named(z.string().max(40), 100, 0).optional().describe('The unit of each effect, such as { M: kN·m }.'),
  girder: girderSchema.optional().describe('A continuous girder that gives the effects, in place of a table.'),
});

export type WrittenModel = z.output<typeof modelSchema>;
export type WrittenVariableLoad = z.output<typeof variableLoad>;

type VariableSpec = Omit<z.input<typeof variableLoad>, 'intensityByMonth'> & {
  intensityByMonth?: Record<string, DistributionSpec>;
};

/** A permanent load has the other keys in its type alone, so that `model.loads.L.rate` needs no narrowing. */
export type LoadSpec = VariableSpec | (z.input<typeof permanentLoad> & Partial<Omit<VariableSpec, 'process'>>);

/** `section`, `effect`, and the effect of each load under its name, or under `L max` and `L min`. */
export type EffectsRow = Record<string, string | number>;

/** A model as plain data that names no file. */
export type ModelSpec = Omit<z.input<typeof modelSchema>, 'loads' | 'effects' | 'units'> & {
  units?: Record<string, string>;
  loads: Record<string, LoadSpec>;
  effects?: EffectsRow[];
};
