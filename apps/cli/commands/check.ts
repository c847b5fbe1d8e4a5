import { join } from 'node:path';
import type { Command } from 'commander';
import { checkTable } from '../../../host/factors/check.js';
import { combinationsFor } from '../../../host/factors/code-table.js';
import { matchedText } from '../../../host/factors/matching.js';
import { SHIPPED_TABLES } from '../../../host/factors/read-table.js';
import { DEFAULT_SETTINGS } from '../../../host/factors/settings.js';
import { codeLoads } from '../../../host/factors/structure.js';
import { aliasesText, checkedTable } from '../../../host/factors/tables.js';
import { probability } from '../options.js';
import { printed, printResult, warn } from '../output.js';
import { saveReport } from '../report-flags.js';
import {
  coverageSummary,
  readStudy,
  readTable,
  runStudy,
  type StudyFlags,
  saveCoverage,
  withStudyFlags,
} from '../study.js';

interface Flags extends StudyFlags {
  table: string;
  fractile: number;
}

export function define(command: Command): void {
  command
    .description('test a table of load combinations against simulated lifetimes')
    .requiredOption('--table <table>', `a YAML, JSON or CSV file, or ${[...SHIPPED_TABLES.keys()].join(' or ')}`)
    .option('--fractile <p>', 'the fractile that the table should cover', probability, DEFAULT_SETTINGS.fractile);

  withStudyFlags(command).action(async (files: string[], flags: Flags) => {
    const study = await readStudy(files, flags);
    const table = await readTable(flags.table, study, flags);
    // A table that does not fit the models is refused before the long part.
    combinationsFor(table, study.models);

    const structures = await runStudy(study, flags, [flags.fractile]);
    const result = checkTable(structures, table, { fractile: flags.fractile });
    warn(...result.warnings);
    if (flags.out) {
      await saveCoverage(flags.out, 'check.json', result);
      const { checkReport } = await import('../../../host/factors/report/table-reports.js');
      await saveReport(flags.out, flags, study.sources, (options) => checkReport(structures, table, result, options));
    }
    printResult(flags.json, result, () => {
      const loads = codeLoads(study.models).map(({ name }) => name);
      return [
        `${table.name}, with permanent loads as adverse / favourable.${aliasesText(result)}\n${printed(checkedTable(result, loads))}`,
        ...coverageSummary(result, flags),
        `On average the table matches a fractile of ${matchedText(result.matches)}.`,
        ...(flags.out ? [`Report: ${join(flags.out, 'report.html')}`] : []),
      ].join('\n\n');
    });
  });
}
