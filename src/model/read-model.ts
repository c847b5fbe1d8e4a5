import Papa from 'papaparse';
import { z } from 'zod';
import { distributionSchema } from '../distributions/schema.js';
import { readDocument } from '../input/document.js';
import type { Source } from '../input/source.js';
import type { Load, LoadModel } from './model.js';

const HOURS: Record<string, number> = { h: 1, day: 24, month: 730, year: 8760 };
const unitHours = (text: string) => HOURS[text.replace(/^[^a-z]+|s$/g, '')];
const hours = z.string().transform((text) => Number.parseFloat(text) * unitHours(text));
const perHour = z.string().transform((text) => Number.parseFloat(text) / unitHours(text));

const schema = z.strictObject({
  name: z.string().default('model'),
  period: hours,
  step: hours,
  histories: z.int().default(1000),
  seed: z.int().default(1),
  loads: z.record(
    z.string(),
    z.strictObject({
      process: z.enum(['permanent', 'pulse', 'renewal']),
      intensity: distributionSchema,
      duration: hours.default(0),
      rate: perHour.optional(),
      probability: z.number().default(1),
      reversible: z.boolean().default(false),
    }),
  ),
  effects: z.string(),
});

export async function readModel(source: Source): Promise<LoadModel> {
  const { period, step, effects, loads: written, ...rest } = readDocument(source, schema).value;
  const loads = Object.entries(written).map(
    ([name, { duration, rate, probability, ...load }]): Load =>
      ({
        ...load,
        name,
        duration: duration / step,
        probability: rate ? rate * duration : probability,
        twoSided: load.reversible || load.intensity.cdf(0) >= 0.01,
        onlyWith: [],
        notWith: [],
      }) as Load,
  );
  const text = new TextDecoder().decode((await source.open(effects)).bytes);
  const rows = Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
  const targets = rows.flatMap((row) =>
    (['max', 'min'] as const).map((extreme) => {
      const effects = loads.map(({ name }) => Number(row[name] ?? row[`${name} ${extreme}`]));
      const scale = effects.reduce((sum, effect) => sum + Math.abs(effect), 0);
      return { section: row.section, effect: row.effect, extreme, effects, scale };
    }),
  );
  return { ...rest, steps: period / step, stepHours: step, loads, targets };
}
