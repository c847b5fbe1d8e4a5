import { type Command, InvalidArgumentError } from 'commander';
import { MOST_SHARDS, type Shard } from '../../../host/runs/index.js';
import { analyse, DEFAULT_FRACTILES, type Options } from '../../../host/simulate/index.js';
import { openFile } from '../../disk/files.js';
import { listOf, probability } from '../flags/options.js';
import { type ReportFlags, withSimulationFlags } from '../flags/report.js';
import { type RunFlags, withRunFlags } from '../flags/run.js';
import { show, withHost } from '../terminal/host.js';
import { warn } from '../terminal/output.js';
import { simulationSummary } from '../terminal/simulation-summary.js';

type Flags = Options & RunFlags & ReportFlags;

function parseShard(text: string): Shard {
  const [, index, count] = (/^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give I/N, such as 2/8. Shards count from 1 to N, and N is at most ${MOST_SHARDS}.`);
}

export function define(command: Command): void {
  withRunFlags(command)
    .description("each section's lifetime extremes, their fractiles and the load factors there")
    .argument('<model>', 'a load model, in YAML or JSON')
    .option('--fractiles <list>', 'chances of not being exceeded in a lifetime', listOf(probability), [
      ...DEFAULT_FRACTILES,
    ])
    .option('--extremes <file.csv>', "write every history's extremes, with each load's contribution")
    .option('--shard <I/N>', 'run only the I-th of N shares of the histories, for `fractile merge`', parseShard);
  withSimulationFlags(command).action(async (file: string, flags: Flags) => {
    const source = await openFile(file);
    if (flags.shard && flags.out === undefined) warn('Without --out this shard is not kept, and cannot be merged.');
    const finding = await withHost(flags, (host) => analyse(source, flags, host));
    await show(finding, flags, () => simulationSummary(finding, flags.all));
  });
}
