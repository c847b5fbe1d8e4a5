import { expect, test } from 'vitest';
import { mockAdapter } from '../../../bench/mock-device.js';
import { Gpu } from '../../../src/device/gpu.js';

test('reads of nearly one size share a staging buffer, unless they overlap, and each keeps its own bytes', async () => {
  let reads = 0;
  const gpu = await Gpu.on(mockAdapter((words) => words.fill(++reads)).adapter);
  const source = gpu.buffer(4096);
  const read = async (bytes) => new Uint32Array((await gpu.submit(() => {}, [[source, bytes]]))[0]);
  const results = [await read(4000), await read(4000), ...(await Promise.all([read(3000), read(4096)]))];
  expect(results).toEqual([1000, 1000, 750, 1024].map((words, i) => new Uint32Array(words).fill(i + 1)));
  // The mock numbers its buffers: the source, two for staging, and this one.
  expect(gpu.buffer(16).serial).toBe(3);
});
