import * as z from 'zod';

/** Entries under names of the user's choosing, as a Map. A record would lose one called __proto__. */
export function named<Value extends z.ZodType>(value: Value, most: number, least = 1) {
  const isMapping = (given: unknown) => typeof given === 'object' && given !== null && !Array.isArray(given);
  return z.preprocess(
    (given) => (isMapping(given) ? new Map(Object.entries(given as object)) : given),
    z.map(z.string().min(1), value).min(least).max(most),
  );
}
