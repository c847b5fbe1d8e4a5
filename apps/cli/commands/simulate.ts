import { type Command, InvalidArgumentError } from 'commander';
import { MOST_SHARDS, type Shard } from '../../../host/simulation/shard.js';
import { DEFAULT_FRACTILES } from '../../../host/simulation-result.js';
import { readModel } from '../../../src/model/read-model.js';
import { openFile } from '../../node/files.js';
import { listOf, probability } from '../options.js';
import { warn } from '../output.js';
import { checkReportFlags } from '../report-flags.js';
import { type RunFlags, runModel, withRunFlags } from '../run-flags.js';
import { type OutputFlags, presentSimulation, withOutputFlags } from '../simulation-output.js';

interface Flags extends RunFlags, OutputFlags {
  fractiles: number[];
  extremes?: string;
  shard?: Shard;
}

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
  withOutputFlags(command).action(async (file: string, flags: Flags) => {
    const { fractiles, out: folder, extremes, shard } = flags;
    const source = await openFile(file);
    const model = await readModel(source);
    checkReportFlags([model], flags);
    if (shard && folder === undefined) warn('Without --out this shard is not kept, and cannot be merged.');
    const simulation = await runModel(model, flags, { fractiles, folder, extremes, shard });
    await presentSimulation(simulation, fractiles, flags, [source]);
  });
}
