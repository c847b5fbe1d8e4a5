// After a change to a file's keys, `npx vitest run test/schemas.test.ts --update` rewrites schemas/.
import { expect, test } from 'vitest';
import { calibrationSchema } from '../host/calibration/schema.js';
import { tableSchema } from '../host/factors/read-table.js';
import { problemSchema } from '../host/reliability/problem-schema.js';
import { piersSchema } from '../host/seismic/schema.js';
import { jsonSchemaText } from '../src/input/json-schema.js';
import { modelSchema } from '../src/model/schema.js';

const SCHEMAS = {
  model: modelSchema,
  reliability: problemSchema,
  table: tableSchema,
  calibration: calibrationSchema,
  piers: piersSchema,
};

test.each(Object.entries(SCHEMAS))('schemas/%s.schema.json is current', async (name, schema) => {
  await expect(jsonSchemaText(`Fractile ${name}`, schema, name === 'calibration')).toMatchFileSnapshot(
    `../schemas/${name}.schema.json`,
  );
});
