// How a distribution is written in an input file.
import * as z from 'zod';
import { definitions } from '../input/definitions.js';
import { chanceBetween, tabulated, truncated } from './derived.js';
import type { Distribution } from './distribution.js';
import * as families from './families.js';
import { fromMoments } from './from-moments.js';

const number = z.number();
const positive = number.positive();
const spread = number.nonnegative().optional();
const truncate = z
  .strictObject({ min: number.optional(), max: number.optional() })
  .register(definitions, { id: 'truncation' })
  .optional();
const moments = { mean: number.optional(), sd: spread, cov: spread, truncate };
const shapeAndScale = { shape: positive.optional(), scale: positive.optional() };

const written = z.discriminatedUnion('dist', [
  z.strictObject({ dist: z.literal('normal'), ...moments }),
  z.strictObject({ dist: z.literal('lognormal'), ...moments, mu: number.optional(), sigma: positive.optional() }),
  z.strictObject({ dist: z.literal('gumbel'), ...moments, location: number.optional(), scale: positive.optional() }),
  z.strictObject({ dist: z.enum(['weibull', 'gamma', 'frechet']), ...moments, ...shapeAndScale }),
  z.strictObject({ dist: z.literal('exponential'), mean: positive.optional(), rate: positive.optional(), truncate }),
  z.strictObject({ dist: z.literal('gev'), location: number, scale: positive, shape: number, truncate }),
  z.strictObject({ dist: z.literal('gpd'), location: number.default(0), scale: positive, shape: number, truncate }),
  z.strictObject({ dist: z.literal('uniform'), min: number, max: number, truncate }),
  z.strictObject({ dist: z.literal('constant'), value: number }),
  z.strictObject({
    dist: z.literal('tabulated'),
    values: z.array(number).min(2).max(100_000),
    cdf: z.array(number.min(0).max(1)).optional(),
    truncate,
  }),
]);
definitions.add(written, { id: 'distribution' });

type Written = z.output<typeof written>;
export type DistributionSpec = z.input<typeof written>;

/** Parameters that are each valid but do not make a distribution together. */
class Mismatch extends Error {}

/** A family that takes either its moments or the two native parameters in `native`. */
function twoParameter(
  spec: { dist: keyof typeof fromMoments; mean?: number; sd?: number; cov?: number },
  native: Record<string, number | undefined>,
): Distribution {
  const { dist, mean, sd, cov } = spec;
  const [first, second] = Object.values(native);
  const given = [mean, sd, cov, first, second].filter((value) => value !== undefined).length;
  if (given === 2 && first !== undefined && second !== undefined) return families[dist](first, second);

  const deviation = sd ?? (cov === undefined || mean === undefined ? undefined : cov * Math.abs(mean));
  if (given !== 2 || mean === undefined || deviation === undefined) {
    const alternative = dist === 'normal' ? '' : `, or else ${Object.keys(native).join(' and ')}`;
    throw new Mismatch(`a ${dist} distribution takes mean with one of sd and cov${alternative}`);
  }
  if (mean === 0 && cov) throw new Mismatch('cov has no meaning with a mean of 0; give sd');
  if (mean <= 0 && dist !== 'normal' && dist !== 'gumbel') throw new Mismatch(`a ${dist} mean must be above 0`);
  return deviation === 0 ? families.constant(mean) : fromMoments[dist](mean, deviation);
}

/** Without `cdf` the values are observations, spaced evenly in probability. */
function fromTable(values: number[], cdf?: number[]): Distribution {
  if (!cdf) {
    return tabulated(
      values.toSorted((a, b) => a - b),
      values.map((_, i) => i / (values.length - 1)),
    );
  }
  const falls = (list: number[]) => list.some((value, i) => value < list[i - 1]);
  if (cdf.length !== values.length) throw new Mismatch(`values has ${values.length} entries but cdf has ${cdf.length}`);
  if (falls(values) || falls(cdf)) throw new Mismatch('list values and cdf in rising order');
  if (cdf[0] !== 0 || cdf.at(-1) !== 1) throw new Mismatch('cdf must start at 0 and end at 1');
  return tabulated(values, cdf);
}

function untruncated(spec: Written): Distribution {
  switch (spec.dist) {
    case 'normal':
      return twoParameter(spec, {});
    case 'lognormal':
      return twoParameter(spec, { mu: spec.mu, sigma: spec.sigma });
    case 'gumbel':
      return twoParameter(spec, { location: spec.location, scale: spec.scale });
    case 'weibull':
    case 'gamma':
    case 'frechet':
      return twoParameter(spec, { shape: spec.shape, scale: spec.scale });
    case 'exponential':
      if (spec.mean && !spec.rate) return families.exponential(spec.mean);
      if (spec.rate && !spec.mean) return families.exponential(1 / spec.rate);
      throw new Mismatch('an exponential distribution takes one of mean and rate');
    case 'gev':
    case 'gpd':
      return families[spec.dist](spec.location, spec.scale, spec.shape);
    case 'uniform':
      if (spec.max < spec.min) throw new Mismatch('max is below min; swap them');
      return spec.max === spec.min ? families.constant(spec.min) : families.uniform(spec.min, spec.max);
    case 'constant':
      return families.constant(spec.value);
    case 'tabulated':
      return fromTable(spec.values, spec.cdf);
  }
}

function build(spec: Written): Distribution {
  const parent = untruncated(spec);
  if (!('truncate' in spec) || !spec.truncate) return parent;
  const { min = -Infinity, max = Infinity } = spec.truncate;
  if (!(chanceBetween(parent, min, max) > 1e-100)) {
    throw new Mismatch(`the distribution has no probability between ${min} and ${max}; widen truncate`);
  }
  return truncated(parent, min, max);
}

export const distributionSchema = written.transform((spec, context): Distribution => {
  try {
    return { ...build(spec), spec };
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    context.addIssue({ code: 'custom', message: error.message });
    return z.NEVER;
  }
});
