import { join } from 'node:path';
import type { Command } from 'commander';
import { jsonText, significant } from '../../../host/format.js';
import { type Study, SWEEPS, studyPerformance } from '../../../host/performance/study.js';
import { blankDocument } from '../../node/document.js';
import { saveFile } from '../../node/files.js';
import { nodePlatform } from '../../node/platform.js';
import { type EngineFlags, jsonFlag, numberWhere, withDeviceFlags } from '../options.js';
import { printResult, textTable } from '../output.js';
import { withProgress } from '../progress.js';

interface Flags extends EngineFlags {
  seconds: number;
  out?: string;
  json?: boolean;
}

function summary({ engine, sweeps, stages }: Study): string {
  const tables = SWEEPS.map((sweep) =>
    textTable(
      [sweep, 'histories/s'],
      sweeps[sweep].map(({ size, historiesPerSecond }) => [`${size}`, significant(historiesPerSecond, 3)]),
      0,
    ),
  );
  if (stages) {
    const rows = Object.entries(stages.secondsPerHistory).map(([stage, seconds]) => [
      stage,
      significant(1e6 * seconds, 3),
    ]);
    tables.push(textTable(['stage', `µs a history, by ${stages.method}`], rows));
  }
  return [`Backend: ${engine.backend} (${engine.adapter})`, ...tables].join('\n\n');
}

export function define(command: Command): void {
  withDeviceFlags(command)
    .description("measure this machine's throughput against histories, targets, loads and batch size")
    .option(
      '--seconds <S>',
      'time spent on each point',
      numberWhere((s) => s > 0 && s <= 60, 'up to 60 seconds'),
      1,
    )
    .option('--out <folder>', 'write performance.json, and plots in performance.html')
    .addOption(jsonFlag())
    .action(async (flags: Flags) => {
      const study = await withProgress('points', flags, (control) =>
        studyPerformance(nodePlatform, { ...control, seconds: flags.seconds }),
      );
      if (flags.out) {
        const { performanceReport } = await import('../../../host/performance/report.js');
        await saveFile(join(flags.out, 'performance.json'), jsonText(study));
        await saveFile(
          join(flags.out, 'performance.html'),
          performanceReport(study, { document: await blankDocument() }),
        );
      }
      printResult(flags.json, study, () => summary(study));
    });
}
