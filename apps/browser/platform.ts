import { AnalysisError, messageOf } from '../../src/base/errors.js';
import { describeAdapter } from '../../src/device/adapters.js';
import type { Platform } from '../../src/device/platform.js';

/** For a page or a worker. `script` gives the address of thread.ts, bundled. */
export const browserPlatform = (script: () => URL | string): Platform => ({
  async *adapters(wanted) {
    // `navigator.gpu` is absent in older browsers, and on a page that is neither HTTPS nor local.
    const adapter = await navigator.gpu
      ?.requestAdapter({ featureLevel: 'compatibility', powerPreference: 'high-performance' })
      .catch((error) => {
        throw new AnalysisError(`The browser refused a WebGPU adapter (${messageOf(error)}).`);
      });
    if (adapter && (wanted === 'any' || !describeAdapter(adapter).software)) yield adapter;
  },
  adapterAdvice: 'Use the CPU backend, or a browser with WebGPU on a page served by HTTPS or from this machine.',
  get cores() {
    return navigator.hardwareConcurrency || 1;
  },
  startThread() {
    const worker = new Worker(script(), { type: 'module' });
    return {
      post: (message, transfer = []) => worker.postMessage(message, transfer),
      onMessage: (listener) => worker.addEventListener('message', ({ data }) => listener(data)),
      onError: (listener) =>
        worker.addEventListener('error', (event) => {
          // Otherwise it would be raised again, as uncaught, in whoever started the thread.
          event.preventDefault();
          listener(new Error(event.message || 'its script could not be loaded'));
        }),
      stop: () => worker.terminate(),
    };
  },
});
