import type { Command } from 'commander';
import { type DeviceReport, examineDevices } from '../../../host/doctor/index.js';
import { AnalysisError } from '../../../src/base/errors.js';
import { whyNoAdapter } from '../../../src/device/adapters.js';
import { adapterNotes } from '../../node/adapters.js';
import { nodePlatform } from '../../node/platform.js';
import { jsonFlag } from '../flags/options.js';
import { printResult } from '../terminal/output.js';

function summary(devices: readonly DeviceReport[], notes: readonly string[]): string {
  const lines = devices.flatMap(({ number, adapter, software, checks }) => [
    number ? `${number}. ${adapter} (${software ? 'software' : 'hardware'} adapter)` : adapter,
    ...checks.map(({ name, passed, detail }) => `  ${passed ? 'ok    ' : 'FAILED'} ${name}: ${detail}`),
  ]);
  return [...lines, ...notes].join('\n');
}

/** The devices, and why any other is missing. */
async function examine(): Promise<{ devices: DeviceReport[]; notes: string[] }> {
  const devices: DeviceReport[] = [];
  try {
    for await (const device of examineDevices(nodePlatform)) devices.push(device);
  } catch (error) {
    if (!(error instanceof AnalysisError) || devices.length === 0) throw error;
    return { devices, notes: [error.message] };
  }
  const { adapterFilter, adapterAdvice } = nodePlatform;
  const notes = adapterNotes();
  if (devices.length === 1) notes.push(whyNoAdapter(nodePlatform));
  else if (adapterFilter) notes.push(`Only adapters that answer to FRACTILE_ADAPTER=${adapterFilter} are listed.`);
  else if (devices.slice(1).every(({ software }) => software)) notes.push(`No card was found. ${adapterAdvice}`);
  return { devices, notes };
}

export function define(command: Command): void {
  command
    .description("list this machine's adapters, and check each against known answers and the CPU")
    .addOption(jsonFlag())
    .action(async (flags: { json?: boolean }) => {
      const { devices, notes } = await examine();
      const passed = devices.every(({ checks }) => checks.every((check) => check.passed));
      printResult(flags.json, { formatVersion: 1, passed, devices, notes }, () => summary(devices, notes));
      if (!passed) process.exitCode = 1;
    });
}
