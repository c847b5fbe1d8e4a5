// The checks of an analysis's options. Each door lists its own in `OPTIONS`, under the names of its command's flags.
import * as z from 'zod';
import { checkData } from '../../src/input/document.js';
import { LIMITS } from '../../src/model/model.js';

export function checkOptions<Schema extends z.ZodObject>(given: z.input<Schema>, schema: Schema): z.output<Schema> {
  return checkData(given, schema, 'options').value;
}

/** For an option that the analysis checks where it is used. */
export const checkedLater = <T>() => z.custom<T>().optional();

/** A list that the caller may hold as read-only. */
export const listOf = <T extends z.ZodType>(item: T) => z.array(item).min(1).readonly();

const chance = (p: number) => p > 0 && p < 1;
export const probability = z.number().refine(chance, 'give probabilities between 0 and 1, such as 0.95');
export const seed = z.int().min(0).optional();
export const histories = z.int().min(1).max(LIMITS.histories).optional();
/** Where the files of `Finding.output` go. */
export const out = z.string().min(1).optional();
