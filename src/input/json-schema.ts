import * as z from 'zod';
import { definitions } from './definitions.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Puts each registered part in `shared`, and leaves a reference in its place. */
function convert(schema: z.core.$ZodType, shared: Record<string, JsonSchema>): JsonSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      const { def } = zodSchema._zod;
      // The Map of `named` is written as keys with values.
      if (def.type === 'map')
        Object.assign(jsonSchema, { type: 'object', additionalProperties: convert(def.valueType, shared) });
      const id = definitions.get(zodSchema)?.id;
      if (id === undefined) return;
      shared[id] = { ...jsonSchema };
      for (const key of Object.keys(jsonSchema)) delete jsonSchema[key];
      jsonSchema.$ref = `#/definitions/${id}`;
    },
  });
  return converted;
}

/** Draft 7 ignores whatever stands beside a `$ref`, so zod wraps one in `allOf`. With nothing beside it, it need not. */
const unwrapped = (node: JsonSchema) =>
  node?.allOf?.length === 1 && Object.keys(node).length === 1 ? node.allOf[0] : node;

/** Lets any number be written as `$name`. */
const withParameters = (node: JsonSchema) =>
  node?.type === 'number' ? { ...node, type: ['number', 'string'], pattern: '^\\$' } : node;

/** The text of the JSON Schema with which an editor completes and checks a kind of input file. */
export function jsonSchemaText(title: string, schema: z.ZodType, hasParameters = false): string {
  const shared: Record<string, JsonSchema> = {};
  const converted = convert(schema, shared);
  const whole = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title,
    ...converted,
    properties: converted.properties && { $schema: { type: 'string' }, ...converted.properties },
    definitions: Object.keys(shared).length > 0 ? shared : undefined,
  };
  return `${JSON.stringify(whole, (_, node) => unwrapped(hasParameters ? withParameters(node) : node), 2)}\n`;
}
