// Every kernel through naga, which is the compiler of Firefox and Deno. Dawn's own is met by every test that runs one.
import fc from 'fast-check';
import { translate } from 'naga-wasm';
import { expect, test } from 'vitest';
import { everyKindOfLoad, syntheticBridge } from '../../../host/performance/synthetic-bridge.js';
import { historyKernels, otherKernels } from '../../support/every-kernel.js';
import { randomModels } from '../../support/random-models.js';

function expectPortable([name, source]) {
  const written = (to) => translate({ from: 'wgsl', to, source });
  expect(written('msl'), name).toContain('kernel void');
  expect(written('spirv').length, name).toBeGreaterThan(0);
  expect(written('hlsl'), name).toContain('numthreads');
  // With no error, naga writes HLSL that loses such a condition or works it out again too late (wgpu issue 4558).
  expect(source.match(/break if.*/)?.[0], name).toBeUndefined();
}

const sampled = (sizes, seed) => fc.sample(randomModels(sizes), { seed, numRuns: 1 })[0];
const MODELS = {
  'a bridge': syntheticBridge({ targets: 600, loads: 4 }),
  'every kind of load': everyKindOfLoad(),
  'permanent loads alone': sampled({ maxLoads: 0 }, 1),
  'forty loads': sampled({ minLoads: 40, maxLoads: 40 }, 1),
};

test.each(Object.keys(MODELS))('the kernels for %s translate to MSL, HLSL and SPIR-V', (name) => {
  for (const stream of [1, 2]) {
    for (const software of [false, true]) historyKernels(MODELS[name], { stream, software }).forEach(expectPortable);
  }
});

test('so do those of sampling, piers and the histogram', async () => {
  (await otherKernels()).forEach(expectPortable);
});
