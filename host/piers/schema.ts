// How a pier study is written.
import * as z from 'zod';
import { type DistributionSpec, distributionSchema } from '../../src/distributions/schema.js';
import { tableOptionsSchema } from '../../src/input/table-options.js';
import { envelopeSchema } from '../spectrum/target.js';
import { UNIT_NAMES } from '../spectrum/units.js';
import { STEEPEST_FALL } from './pier.js';

export const LIMITS = { piers: 200, motions: 100, samples: 1_000_000, scales: 50 } as const;

const positive = z.number().positive();
const name = z.union([z.string().min(1), z.number().transform(String)]);
const damping = z.number().min(0).max(0.5);

const sectionSchema = z.strictObject({
  flangeWidth: positive.describe('m'),
  thickness: positive.max(0.5).describe('Of the flange, in m.'),
  panels: z.int().min(1).default(1).describe("Between the flange's stiffeners."),
  depth: positive.describe('In the direction of shaking, in m.'),
  area: positive.describe('m2, with the stiffeners.'),
  inertia: positive.describe('m4, with the stiffeners.'),
  height: positive.describe('To the mass, in m.'),
  yieldStress: z.number().min(100).max(2000).describe('MPa'),
  modulus: z.number().min(50_000).max(300_000).default(206_000).describe('MPa'),
});

const pierSchema = z.strictObject({
  name,
  mass: positive.describe('t'),
  section: sectionSchema.optional().describe('Gives the next four, by equations 1 to 4.'),
  widthThickness: positive.max(2).optional().describe('The width-thickness parameter Rf.'),
  slenderness: positive.max(2).optional().describe('The slenderness parameter.'),
  yieldForce: positive.optional().describe('kN'),
  yieldDisplacement: positive.optional().describe('m'),
  axialRatio: z
    .number()
    .min(0)
    .max(0.8)
    .optional()
    .describe("P/Py. By default 0.15, or the mass's weight on a section."),
  poisson: z.number().min(0).max(0.5).default(0.3),
  damping: damping.optional().describe("Replaces the study's."),
  alpha: z.number().min(1).max(1000).default(4).describe('The lower, the softer the unloading after yield.'),
  beta: z.number().min(0).max(1).default(0.1).describe('The higher, the faster dissipated energy costs strength.'),
  degradingStiffness: z.number().negative().optional().describe('kN/m, past the top. By default from equation 7.'),
  hardeningRatio: z.number().min(0).max(STEEPEST_FALL).optional().describe('Slope after yield over the elastic one.'),
});

const motionSchema = z.strictObject({
  name: name.optional(),
  record: z.string().min(1).optional().describe('The path of a record.'),
  spectrum: z.string().min(1).optional().describe('A spectrum to match: such as jra-I-II, or the path of a table.'),
  seed: z
    .int()
    .min(0)
    .optional()
    .describe("Of a synthesised motion. By default the study's, plus its place in the list."),
  envelope: envelopeSchema.optional(),
  scale: positive.max(1000).default(1),
  units: z.enum(UNIT_NAMES).optional().describe('Where the file does not give them.'),
  step: positive.optional().describe('In seconds, for a record without times.'),
  column: name.optional(),
  ...tableOptionsSchema.shape,
});

const ratio = (dist: 'normal' | 'lognormal', mean: number, sd: number) =>
  distributionSchema.prefault({ dist, mean, sd } as DistributionSpec);

/** The defaults are Tables 2 and 4 of Kitahara and Itoh. */
const variationSchema = z.strictObject({
  yieldStress: ratio('lognormal', 1.39, 0.161),
  modulus: ratio('lognormal', 0.999, 0.045),
  poisson: ratio('lognormal', 0.937, 0.085),
  thickness: ratio('normal', 1, 0.01),
  width: ratio('normal', 1, 0.01),
  height: ratio('normal', 1, 0.01),
  radius: ratio('normal', 1, 0.01),
  axialRatio: ratio('normal', 1.05, 0.01),
  damping: ratio('normal', 1, 0.1),
  widthThickness: ratio('lognormal', 1, 0.068),
  slenderness: ratio('lognormal', 1, 0.063),
  keepBias: z.boolean().default(false).describe('Otherwise each ratio is divided by its mean.'),
  cause: z.enum(['material', 'geometry']).default('material').describe('Of a change in the last two ratios.'),
});

const samples = z.int().min(2).max(LIMITS.samples);

export const piersSchema = z.strictObject({
  name: z.string().optional(),
  description: z.string().optional(),
  piers: z.array(pierSchema).min(1).max(LIMITS.piers),
  motions: z.array(motionSchema).min(1).max(LIMITS.motions),
  hysteresis: z.enum(['trilinear', 'bilinear']).default('trilinear'),
  damping: damping.default(0.03),
  collapseStrength: z
    .number()
    .min(0.05)
    .max(0.95)
    .default(0.5)
    .describe('The share of its top strength at which a pier has collapsed.'),
  samples: samples.default(2000).describe('For each pier, motion and set of inputs.'),
  seed: z.int().min(0).default(1),
  variation: variationSchema.prefault({}),
  equivalentPeriod: z
    .union([z.enum(['secant', 'elastic']), positive.max(10)])
    .default('secant')
    .describe('For equation 10: at the secant stiffness to the top, the elastic period, or a multiple of that.'),
  fragility: z
    .strictObject({
      scales: z
        .array(positive.max(1000))
        .max(LIMITS.scales)
        .default([0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3]),
      samples: samples.default(200),
    })
    .prefault({}),
});

export type WrittenPiers = z.output<typeof piersSchema>;
