import { expect, test } from 'vitest';
import { nodePlatform } from '../apps/node/platform.js';
import { Gpu } from '../src/device/gpu.js';
import { threefryOnGpu } from '../src/random/gpu-threefry.js';
import { KNOWN_ANSWERS } from '../src/random/known-answers.js';
import { threefry } from '../src/random/threefry.js';

test('the TypeScript generator gives the published answers', () => {
  for (const { counter, key, answer } of KNOWN_ANSWERS) expect(threefry(counter, key)).toEqual(answer);
});

test('the WGSL generator gives the published answers on every adapter', async () => {
  expect.hasAssertions();
  for await (const adapter of nodePlatform.adapters('any')) {
    const gpu = await Gpu.on(adapter);
    expect(await threefryOnGpu(gpu, KNOWN_ANSWERS)).toEqual(KNOWN_ANSWERS.flatMap(({ answer }) => answer));
    gpu.close();
  }
});
