import type { Command } from 'commander';
import { nodePlatform } from '../../node/platform.js';
import { catchInterrupt } from '../interrupt.js';
import { devicesOf, type EngineFlags, jsonFlag, withDeviceFlags } from '../options.js';
import { inform, printResult } from '../output.js';

export function define(command: Command): void {
  withDeviceFlags(command)
    .description('run histories for `simulate --redis` and `factors --redis`, until stopped')
    .requiredOption(
      '--redis <URL>',
      'the Redis server, as redis://[user:password@]host[:port][/database] or rediss://...',
    )
    .addOption(jsonFlag())
    .action(async ({ redis: url, json, ...flags }: EngineFlags & { redis: string; json?: boolean }) => {
      const { serve } = await import('../../worker/worker.js');
      const done = await serve(nodePlatform, { url, ...devicesOf(flags), log: inform, signal: catchInterrupt() });
      printResult(
        json,
        { formatVersion: 1, ...done },
        () => `Ran ${done.histories.toLocaleString('en')} histories in ${done.jobs} jobs.`,
      );
    });
}
