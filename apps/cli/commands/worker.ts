import type { Command } from 'commander';
import { nodePlatform } from '../../node/platform.js';
import { type EngineFlags, jsonFlag, withDeviceFlags } from '../flags/options.js';
import { plainHost } from '../terminal/host.js';
import { catchInterrupt } from '../terminal/interrupt.js';
import { inform, printResult } from '../terminal/output.js';

export function define(command: Command): void {
  withDeviceFlags(command)
    .description('run histories for `simulate --redis` and `factors --redis`, until stopped')
    .requiredOption(
      '--redis <URL>',
      'the Redis server, as redis://[user:password@]host[:port][/database] or rediss://...',
    )
    .addOption(jsonFlag())
    .action(async ({ redis: url, json, ...flags }: EngineFlags & { redis: string; json?: boolean }) => {
      const { serve } = await import('../../cluster/worker.js');
      const { warnings } = plainHost();
      const onWarning = (warning: string) => warnings.add(warning);
      const done = await serve(nodePlatform, { url, ...flags, onWarning, log: inform, signal: catchInterrupt() });
      printResult(
        json,
        { formatVersion: 1, ...done },
        () => `Ran ${done.histories.toLocaleString('en')} histories in ${done.jobs} jobs.`,
      );
    });
}
