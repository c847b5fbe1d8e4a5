import type { Command } from 'commander';
import { Gpu } from '../../../src/gpu/device.js';
import { nodePlatform } from '../../node/platform.js';

export function define(command: Command): void {
  command.description('list the WebGPU adapters').action(async () => {
    for await (const adapter of nodePlatform.adapters('any')) {
      const gpu = await Gpu.on(adapter);
      console.log(gpu.engine.adapter);
      gpu.close();
    }
  });
}
