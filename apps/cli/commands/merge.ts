import type { Command } from 'commander';
import { analyseModel } from '../../../host/simulate/index.js';
import { modelOfRun } from '../../disk/runs/run-file.js';
import { openShards } from '../../disk/runs/shards.js';
import { listOf, probability } from '../flags/options.js';
import { type ReportFlags, withSimulationFlags } from '../flags/report.js';
import { show, withHost } from '../terminal/host.js';
import { simulationSummary } from '../terminal/simulation-summary.js';

export function define(command: Command): void {
  command
    .description('join the shards of a run, and print what `simulate` would have printed')
    .argument('<folders...>', 'the --out folder of every shard, in any order')
    .option(
      '--fractiles <list>',
      'chances of not being exceeded in a lifetime (default: those of the shards)',
      listOf(probability),
    );
  withSimulationFlags(command).action(async (folders: string[], flags: ReportFlags & { fractiles?: number[] }) => {
    const { run, source } = await openShards(folders);
    const { histories, sampleMemory, fractiles, precision, streamVersion: stream } = run;
    const options = { ...flags, histories, sampleMemory, fractiles, precision: precision?.tolerance };
    const finding = await withHost({ stream, source: () => source }, (host) =>
      analyseModel(modelOfRun(run), options, host, { shown: flags.fractiles }),
    );
    await show(finding, flags, () => simulationSummary(finding, flags.all));
  });
}
