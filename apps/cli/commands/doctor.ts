import type { Command } from 'commander';
import { type DeviceReport, examineDevices } from '../../../host/doctor.js';
import { nodePlatform } from '../../node/platform.js';
import { jsonFlag } from '../options.js';
import { printResult } from '../output.js';

function summary(devices: readonly DeviceReport[]): string {
  const lines = devices.flatMap(({ backend, adapter, software, checks }) => [
    backend === 'gpu' ? `${adapter} (${software ? 'software' : 'hardware'} adapter)` : adapter,
    ...checks.map(({ name, passed, detail }) => `  ${passed ? 'ok    ' : 'FAILED'} ${name}: ${detail}`),
  ]);
  if (devices.length === 1) lines.push(`No WebGPU adapter was found. ${nodePlatform.adapterAdvice}`);
  return lines.join('\n');
}

export function define(command: Command): void {
  command
    .description("list this machine's adapters, and check each against known answers and the CPU")
    .addOption(jsonFlag())
    .action(async (flags: { json?: boolean }) => {
      const devices: DeviceReport[] = [];
      for await (const device of examineDevices(nodePlatform)) devices.push(device);
      const passed = devices.every(({ checks }) => checks.every((check) => check.passed));
      printResult(flags.json, { formatVersion: 1, passed, devices }, () => summary(devices));
      if (!passed) process.exitCode = 1;
    });
}
