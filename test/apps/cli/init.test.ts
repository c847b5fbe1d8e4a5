import { expect, test } from 'vitest';
import { fractile, fractileJson, scratch } from '../../support/cli.js';

test('the starter project runs, and is never written over', () => {
  const cwd = scratch();
  fractileJson(['init', 'bridge'], { cwd });
  expect(fractileJson(['simulate', 'bridge/model.yaml', '--histories', '100'], { cwd }).warnings).toEqual([]);
  expect(fractile(['init', 'bridge'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/exists already/),
  });
});
