import type { Command } from 'commander';
import { z } from 'zod';
import { csv } from '../../../host/csv.js';
import { significant } from '../../../host/format.js';
import { type GirderEffects, girderEffects } from '../../../src/girder/effects.js';
import { girderSchema } from '../../../src/girder/schema.js';
import { readDocument } from '../../../src/input/document.js';
import { openFile, saveFile } from '../../node/files.js';
import { jsonFlag } from '../options.js';
import { printResult, textTable } from '../output.js';

/** The table as a model's `effects` file has it: two columns for a pattern load, and one for any other. */
function columnsOf({ loads, rows }: GirderEffects): { name: string; values: number[] }[] {
  return loads.flatMap((load, i) => {
    const column = (name: string, side: 'max' | 'min') => ({ name, values: rows.map((row) => row[side][i]) });
    const isPattern = rows.some(({ max, min }) => max[i] !== min[i]);
    return isPattern ? [column(`${load} max`, 'max'), column(`${load} min`, 'min')] : [column(load, 'max')];
  });
}

export function define(command: Command): void {
  command
    .description('the effects table of a continuous girder, from its influence lines')
    .argument('<file>', 'a load model, or any YAML or JSON file, with a girder: key')
    .option('--out <file.csv>', 'write the effects table')
    .addOption(jsonFlag())
    .action(async (file: string, flags: { out?: string; json?: boolean }) => {
      const { girder } = readDocument(await openFile(file), z.object({ girder: girderSchema })).value;
      const effects = girderEffects(girder);
      const columns = columnsOf(effects);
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
