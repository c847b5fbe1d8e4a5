// The options of every command that simulates a load model.
import type { Command } from 'commander';
import { LIMITS } from '../../../src/model/model.js';
import { type EngineFlags, numberWhere, positiveNumber, wholeNumber, withHistoryFlags } from './options.js';

export interface RunFlags extends EngineFlags {
  histories?: number;
  precision?: number;
  sampleMemory?: number;
  redis?: string;
  jobSize?: number;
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
