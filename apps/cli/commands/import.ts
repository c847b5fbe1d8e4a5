import type { Command } from 'commander';
import { readForceTable } from '../../../host/import/force-table.js';
import { type ImportOptions, importEffects } from '../../../host/import/import-effects.js';
import type { TableOptions } from '../../../src/input/table-options.js';
import { openFile } from '../../node/files.js';
import { deliverEffects } from '../effects-output.js';
import { jsonFlag, listOf } from '../options.js';
import { printResult, textTable, warn } from '../output.js';
import { withTableFlags } from '../table-flags.js';

interface Flags extends ImportOptions, TableOptions {
  out?: string;
  json?: boolean;
}

export function define(command: Command): void {
  const names = listOf((name) => name.trim());
  command
    .description('an effects table from the member forces of SAP2000, CSiBridge, ETABS or MIDAS')
    .argument('<files...>', 'exported force tables: CSV, TSV, aligned text or xlsx')
    .option(
      '--map <LOAD=CASES>',
      'make a load of cases, as in D=DEAD+SDL, W=0.8*WIND or "L=LANE1|LANE2"; repeat for each load',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--forces <list>', 'keep only these forces, such as M3,V2', names)
    .option('--members <list>', 'keep only these frames, elements or stories', names)
    .option('--out <file.csv>', 'write the effects table')
    .addOption(jsonFlag());
  withTableFlags(command).action(async (files: string[], flags: Flags) => {
    const tables = await Promise.all(files.map(async (file) => readForceTable(await openFile(file), flags)));
    const imported = importEffects(tables, flags);
    const delivered = await deliverEffects(imported, flags.out);
    warn(...imported.warnings);
    printResult(flags.json, { formatVersion: 1, ...imported }, () => {
      const cases = imported.cases.map(({ name, loads }) => [name, loads.join(', ') || '(left out)']);
      const forces = imported.forces.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
      return [textTable(['case', 'load'], cases, 2), `Forces: ${forces.join(', ')}`, delivered()].join('\n\n');
    });
  });
}
