// How a continuous girder is written in an input file. Units are kN, m and degrees Celsius.
import * as z from 'zod';

const MAX_SPANS = 30;
const positive = z.number().positive();
const perSpan = <T extends z.ZodType>(value: T) => z.union([value, z.array(value).max(MAX_SPANS)]);

const support = z.union([z.enum(['pinned', 'fixed', 'free']), z.strictObject({ spring: positive })], {
  error: 'give pinned, fixed, free or { spring: stiffness in kN/m }',
});

const load = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('dead'), weight: perSpan(z.number()) }),
  z.strictObject({
    type: z.literal('b-live'),
    width: positive,
    share: positive.default(1),
    impact: z.union([z.boolean(), z.number().nonnegative()]).default(true),
  }),
  z.strictObject({
    type: z.literal('temperature-difference'),
    difference: z.number(),
    depth: perSpan(positive),
    expansion: positive.default(1.2e-5),
  }),
  z.strictObject({ type: z.literal('snow'), pressure: positive, width: positive, pattern: z.boolean().default(false) }),
]);

export type Support = z.output<typeof support>;
export type GirderLoad = z.output<typeof load>;

const written = z.strictObject({
  spans: z.array(z.number().min(0.1).max(5000)).min(1).max(MAX_SPANS),
  stiffness: perSpan(positive).optional(),
  supports: z.array(support).optional(),
  divisions: z.int().min(1).max(100).default(10),
  loads: z.record(z.string().min(1), load),
});

export const girderSchema = written
  .superRefine(({ spans, stiffness, supports, loads }, context) => {
    const refuse = (path: string[], message: string) => context.addIssue({ code: 'custom', path, message });
    const checkPerSpan = (path: string[], value: unknown) => {
      if (!Array.isArray(value) || value.length === spans.length) return;
      refuse(path, `has ${value.length} values for ${spans.length} spans; give one number, or one for each span`);
    };

    checkPerSpan(['stiffness'], stiffness);
    if (Object.keys(loads).length === 0) refuse(['loads'], 'give at least one load');
    for (const [name, load] of Object.entries(loads)) {
      if (load.type === 'dead') checkPerSpan(['loads', name, 'weight'], load.weight);
      if (load.type !== 'temperature-difference') continue;
      checkPerSpan(['loads', name, 'depth'], load.depth);
      if (!stiffness) refuse(['loads', name], "a temperature difference needs the girder's stiffness, EI in kN m2");
    }

    if (!supports) return;
    if (supports.length !== spans.length + 1) {
      refuse(['supports'], `has ${supports.length} entries; ${spans.length} spans need ${spans.length + 1}`);
    } else if (!supports.includes('fixed') && supports.filter((kind) => kind !== 'free').length < 2) {
      refuse(['supports'], 'the girder is a mechanism; give it two supports that are not free, or a fixed one');
    } else if (!stiffness && supports.some((kind) => typeof kind === 'object')) {
      refuse(['supports'], "a spring needs the girder's stiffness, EI in kN m2");
    }
  })
  .transform(({ spans, stiffness = 1, supports, ...rest }) => ({
    spans,
    stiffness: spans.map((_, span) => valueIn(span, stiffness)),
    supports: supports ?? Array.from({ length: spans.length + 1 }, (): Support => 'pinned'),
    ...rest,
  }));

export type Girder = z.output<typeof girderSchema>;

/** Reads a quantity that is given once for the girder, or once for each span. */
export function valueIn(span: number, given: number | readonly number[]): number {
  return typeof given === 'number' ? given : given[span];
}
