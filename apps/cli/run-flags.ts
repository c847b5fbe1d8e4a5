// The options of every command that simulates a load model.
import type { Command } from 'commander';
import { extremesHeader, extremesRows } from '../../host/simulation/extremes-csv.js';
import type { Shard } from '../../host/simulation/shard.js';
import { localSource, type OpenSource, type SimulationOptions, simulateFrom } from '../../host/simulation/simulate.js';
import type { Simulation } from '../../host/simulation/simulation.js';
import { DEFAULT_FRACTILES } from '../../host/simulation-result.js';
import { InputError } from '../../src/errors.js';
import { LIMITS, type LoadModel } from '../../src/model/model.js';
import { outputAt, streamFile } from '../node/files.js';
import { nodePlatform } from '../node/platform.js';
import { devicesOf, type EngineFlags, numberWhere, positiveNumber, wholeNumber, withHistoryFlags } from './options.js';
import { inform, warn } from './output.js';
import { withProgress } from './progress.js';

export interface RunFlags extends EngineFlags {
  histories?: number;
  precision?: number;
  sampleMemory?: number;
  redis?: string;
  jobSize?: number;
}

/** What a command asks of a run, beyond the shared flags. */
export interface RunRequest {
  /** Those that `--precision` judges, and that `merge` prints. */
  readonly fractiles?: readonly number[];
  /** Keeps the run's checkpoints. */
  readonly folder?: string;
  /** A file for every history's extremes. */
  readonly extremes?: string;
  readonly shard?: Shard;
}

export function withRunFlags(command: Command): Command {
  const histories = wholeNumber(1, LIMITS.histories);
  const share = numberWhere((x) => x > 0 && x < 1, 'a share between 0 and 1, such as 0.01');
  command
    .option('--histories <N>', "lifetimes to simulate (default: the model's)", histories)
    .option(
      '--precision <share>',
      "run until each interval is within this share of its target's scale; --histories is then a limit",
      share,
    );
  return withHistoryFlags(command)
    .option(
      '--sample-memory <MiB>',
      'room for single extremes, beyond which they go into a histogram (default: 256)',
      positiveNumber,
    )
    .option('--redis <URL>', 'leave the histories to `fractile worker` processes on this Redis server')
    .option('--job-size <N>', 'with --redis, histories in a job', histories);
}

function sourceFor(model: LoadModel, flags: RunFlags): OpenSource {
  const { redis: url, backend, jobSize } = flags;
  if (url === undefined && jobSize) throw new InputError('--job-size is for a cluster; give --redis too, or drop it');
  if (url === undefined) return (plan) => localSource(nodePlatform, plan, devicesOf(flags));
  if (flags.adapter !== undefined) throw new InputError('with --redis, give --adapter to each `fractile worker`');
  return async (plan) => {
    const { Coordinator } = await import('../worker/coordinator.js');
    return new Coordinator(model, plan, { url, backend, jobSize, log: inform });
  };
}

type Extras = Pick<SimulationOptions, 'onBatch'> & Pick<RunRequest, 'extremes'>;

/** A stored run resumes its file of extremes. Any other, and any pipe, is written straight through. */
async function withExtremes<T>(
  model: LoadModel,
  { extremes, folder }: RunRequest,
  run: (extras: Extras) => Promise<T>,
) {
  if (extremes === undefined) return run({});
  const { destination, isSpecial } = await outputAt(extremes);
  if (folder !== undefined && !isSpecial) return run({ extremes: destination });
  return streamFile(extremes, async (write) => {
    await write(extremesHeader(model));
    return run({
      async onBatch(batch) {
        for (const rows of extremesRows(model, batch)) await write(rows);
      },
    });
  });
}

/** A stored run goes on with the stream that it began on, unless another is asked for. */
export async function streamFor({ stream }: RunFlags, folder?: string): Promise<number | undefined> {
  if (stream !== undefined || folder === undefined) return stream;
  const { storedStream } = await import('../node/runs/run-file.js');
  return storedStream(folder);
}

export async function runModel(
  model: LoadModel,
  flags: RunFlags,
  request: RunRequest = {},
  source = sourceFor(model, flags),
): Promise<Simulation> {
  warn(...(model.warnings ?? []));
  const { histories, seed, sampleMemory } = flags;
  const { fractiles = DEFAULT_FRACTILES, folder, shard } = request;
  const stream = await streamFor(flags, folder);
  const precision = flags.precision ? { tolerance: flags.precision, fractiles } : undefined;
  const onResume = (stored: number) => inform(`Resuming from ${stored.toLocaleString('en')} histories in ${folder}.`);

  const simulation = await withExtremes(model, request, (extras) =>
    withProgress('histories', flags, async (control) => {
      const options = { ...control, ...extras, histories, seed, stream, precision, sampleMemory, shard };
      if (folder === undefined) return simulateFrom(model, source, options);
      const { simulateInFolder } = await import('../node/runs/stored-run.js');
      return simulateInFolder(model, source, { ...options, folder, fractiles, onResume });
    }),
  );
  // The command still prints the result, with a warning.
  if (simulation.precision?.met === false) process.exitCode = 1;
  return simulation;
}
