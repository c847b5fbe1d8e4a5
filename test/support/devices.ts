import { nodePlatform } from '../../apps/node/platform.js';
import { describeAdapter } from '../../src/device/gpu.js';

/** The Node platform with one adapter, found by part of its name. */
export function platformWith(name) {
  return {
    ...nodePlatform,
    async *adapters(wanted) {
      for await (const adapter of nodePlatform.adapters(wanted)) {
        if (describeAdapter(adapter).name.toLowerCase().includes(name)) yield adapter;
      }
    },
  };
}
