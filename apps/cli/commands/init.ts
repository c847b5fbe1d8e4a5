import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../src/base/errors.js';
import { jsonSchemaText } from '../../../src/input/json-schema.js';
import { modelSchema } from '../../../src/model/schema.js';
import { saveFile } from '../../disk/files.js';
import { jsonFlag } from '../flags/options.js';
import effects from '../starter/effects.csv?raw';
import model from '../starter/model.yaml?raw';
import { printResult } from '../terminal/output.js';

export function define(command: Command): void {
  command
    .description('write a commented starter project')
    .argument('[folder]', 'where to write it', '.')
    .addOption(jsonFlag())
    .action(async (folder: string, flags: { json?: boolean }) => {
      const starter = {
        'model.yaml': model,
        'effects.csv': effects,
        'model.schema.json': jsonSchemaText('Fractile model', modelSchema),
      };
      const files = Object.keys(starter).map((name) => join(folder, name));
      const taken = files.find((file) => existsSync(file));
      if (taken) throw new InputError('this file exists already; give a new folder', { file: taken });
      for (const [name, contents] of Object.entries(starter)) await saveFile(join(folder, name), contents);
      const path = /^[\w./\\-]+$/.test(files[0]) ? files[0] : `"${files[0]}"`;
      printResult(
        flags.json,
        { formatVersion: 1, files },
        () => `Wrote ${files.join(', ')}\n\nNext:\n  fractile simulate ${path}`,
      );
    });
}
