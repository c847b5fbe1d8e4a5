import type { Command } from 'commander';
import { analyse, type Study, SWEEPS } from '../../../host/performance/index.js';
import { significant } from '../../../host/report/format.js';
import { type EngineFlags, jsonFlag, numberWhere, withDeviceFlags } from '../flags/options.js';
import { type ShowFlags, show, withHost } from '../terminal/host.js';
import { textTable } from '../terminal/output.js';

type Flags = EngineFlags & ShowFlags & { seconds: number };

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
      const finding = await withHost(flags, (host) => analyse(flags.seconds, host));
      await show(finding, flags, () => summary(finding.result));
    });
}
