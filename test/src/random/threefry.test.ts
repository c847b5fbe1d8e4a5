import { expect, test } from 'vitest';
import { nodePlatform } from '../../../apps/node/platform.js';
import { Gpu } from '../../../src/device/gpu.js';
import { threefryOnGpu } from '../../../src/random/gpu-threefry.js';
import { KNOWN_ANSWERS } from '../../../src/random/known-answers.js';
import { threefry } from '../../../src/random/threefry.js';

test('the TypeScript generator gives the published answers', () => {
  for (const { counter, key, answer } of KNOWN_ANSWERS) expect(threefry(counter, key)).toEqual(answer);
});

test('with 13 rounds it gives those that Random123 publishes for them', () => {
  expect(KNOWN_ANSWERS.map(({ counter, key }) => threefry(counter, key, 13))).toEqual([
    [0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a],
    [0xc4189358, 0x1c9cc83a, 0xd5881c67, 0x6a0a89e0],
    [0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1],
  ]);
});

test('the WGSL generator gives the published answers on every adapter', async () => {
  expect.hasAssertions();
  for await (const adapter of nodePlatform.adapters('any')) {
    const gpu = await Gpu.on(adapter);
    expect(await threefryOnGpu(gpu, KNOWN_ANSWERS)).toEqual(KNOWN_ANSWERS.flatMap(({ answer }) => answer));
    gpu.close();
  }
});
