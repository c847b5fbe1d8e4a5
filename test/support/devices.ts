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

/** A software adapter that passes for a card, so that the kernels take their hardware configuration. */
export async function asHardware(name) {
  for await (const adapter of platformWith(name).adapters('any')) {
    const info = { vendor: 'test', architecture: '', device: 'card', description: '', isFallbackAdapter: false };
    return {
      info,
      features: adapter.features,
      limits: adapter.limits,
      requestDevice: (wanted) => adapter.requestDevice(wanted),
    };
  }
  throw new Error(`there is no ${name} adapter`);
}
