import type { Command } from 'commander';
import { z } from 'zod';
import { csv } from '../../../host/csv.js';
import { significant } from '../../../host/format.js';
import { girderEffects } from '../../../src/girder/effects.js';
import { girderSchema } from '../../../src/girder/schema.js';
import { readDocument } from '../../../src/input/document.js';
import { effectsColumns } from '../../../src/model/effects.js';
import { openFile, saveFile } from '../../node/files.js';
import { jsonFlag } from '../options.js';
import { printResult, textTable } from '../output.js';

export function define(command: Command): void {
  command
    .description('the effects table of a continuous girder, from its influence lines')
    .argument('<file>', 'a load model, or any YAML or JSON file, with a girder: key')
    .option('--out <file.csv>', 'write the effects table')
    .addOption(jsonFlag())
    .action(async (file: string, flags: { out?: string; json?: boolean }) => {
      const { girder } = readDocument(await openFile(file), z.object({ girder: girderSchema })).value;
      const effects = girderEffects(girder);
      const columns = effectsColumns(effects.loads, effects.rows);
      const header = ['section', 'effect', ...columns.map(({ name }) => name)];
      const cells = <T>(format: (value: number) => T) =>
        effects.rows.map(({ section, effect }, i) => [section, effect, ...columns.map((c) => format(c.values[i]))]);

      if (flags.out) await saveFile(flags.out, csv([header, ...cells((value) => Number(value.toPrecision(8)))]));
      printResult(flags.json, { formatVersion: 1, ...effects }, () => {
        const title = `Girder of ${girder.spans.join(' + ')} m. M is in kN m, sagging positive; V and R are in kN.`;
        const body = flags.out ? `Wrote ${effects.rows.length} rows to ${flags.out}` : undefined;
        return `${title}\n\n${body ?? textTable(header, cells(significant), 2)}`;
      });
    });
}
