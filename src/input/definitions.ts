import * as z from 'zod';

/**
 * The schemas that a JSON Schema spells out once, under this id, and refers to elsewhere. Zod's global registry would
 * share the ids with every other user of zod in the process.
 */
export const definitions = z.registry<{ id: string }>();
