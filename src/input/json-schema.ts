import * as z from 'zod';

function convert(schema: z.core.$ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      const { def } = zodSchema._zod;
      // The Map of `named` is written as keys with values.
      if (def.type === 'map')
        Object.assign(jsonSchema, { type: 'object', additionalProperties: convert(def.valueType) });
    },
  });
  return converted;
}

/** Lets any number be written as `$name`. */
const withParameters = (_: string, node: z.core.JSONSchema.BaseSchema) =>
  node?.type === 'number' ? { ...node, type: ['number', 'string'], pattern: '^\\$' } : node;

/** The text of the JSON Schema with which an editor completes and checks a kind of input file. */
export function jsonSchemaText(title: string, schema: z.ZodType, hasParameters = false): string {
  const converted = convert(schema);
  const properties = converted.properties && { $schema: { type: 'string' }, ...converted.properties };
  const whole = { $schema: 'http://json-schema.org/draft-07/schema#', title, ...converted, properties };
  return `${JSON.stringify(whole, hasParameters ? withParameters : undefined, 2)}\n`;
}
