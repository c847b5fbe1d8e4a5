import type { Command } from 'commander';
import { modelOfRun } from '../../node/runs/run-file.js';
import { openShards } from '../../node/runs/shards.js';
import { listOf, probability } from '../options.js';
import { checkReportFlags } from '../report-flags.js';
import { runModel } from '../run-flags.js';
import { type OutputFlags, presentSimulation, withOutputFlags } from '../simulation-output.js';

export function define(command: Command): void {
  command
    .description('join the shards of a run, and print what `simulate` would have printed')
    .argument('<folders...>', 'the --out folder of every shard, in any order')
    .option(
      '--fractiles <list>',
      'chances of not being exceeded in a lifetime (default: those of the shards)',
      listOf(probability),
    );
  withOutputFlags(command).action(async (folders: string[], flags: OutputFlags & { fractiles?: number[] }) => {
    const { run, source } = await openShards(folders);
    const { histories, sampleMemory, fractiles, precision, streamVersion: stream } = run;
    const runFlags = { backend: 'auto', histories, stream, sampleMemory, precision: precision?.tolerance } as const;
    const model = modelOfRun(run);
    checkReportFlags([model], flags);
    const simulation = await runModel(model, runFlags, { fractiles, folder: flags.out }, () => source);
    await presentSimulation(simulation, flags.fractiles ?? fractiles, flags);
  });
}
