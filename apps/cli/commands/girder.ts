import type { Command } from 'commander';
import * as z from 'zod';
import { girderEffects } from '../../../src/girder/effects.js';
import { girderSchema } from '../../../src/girder/schema.js';
import { readDocument } from '../../../src/input/document.js';
import { openFile } from '../../node/files.js';
import { deliverEffects } from '../effects-output.js';
import { jsonFlag } from '../options.js';
import { printResult } from '../output.js';

export function define(command: Command): void {
  command
    .description('the effects table of a continuous girder, from its influence lines')
    .argument('<file>', 'a load model, or any YAML or JSON file, with a girder: key')
    .option('--out <file.csv>', 'write the effects table')
    .addOption(jsonFlag())
    .action(async (file: string, flags: { out?: string; json?: boolean }) => {
      const { girder } = readDocument(await openFile(file), z.object({ girder: girderSchema })).value;
      const effects = girderEffects(girder);
      const delivered = await deliverEffects(effects, flags.out);
      printResult(flags.json, { formatVersion: 1, ...effects }, () => {
        const title = `Girder of ${girder.spans.join(' + ')} m. M is in kN m, sagging positive; V and R are in kN.`;
        return `${title}\n\n${delivered()}`;
      });
    });
}
