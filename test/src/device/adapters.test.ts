// Finding, choosing and explaining adapters.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadFailure } from '../../../apps/node/dawn.js';
import { DawnCards } from '../../../apps/node/dawn-cards.js';
import { allowedAdapters, pickAdapters } from '../../../src/device/adapters.js';
import { CLI, fractile, scratch } from '../../support/cli.js';

const BRIDGE = 'examples/reference-bridge/model.yaml';
const NAMES = ['nvidia-geforce-rtx-4070-ti', 'nvidia-geforce-rtx-4070', 'radeon-pro-w7900', 'llvmpipe'];
const workstation = {
  async *adapters() {
    for (const device of NAMES) yield { info: { device, description: 'driver 1', vendor: '' } };
  },
};

test.each([
  ['RTX 4070', [2]],
  ['4070ti', [1]],
  ['GeForce', [1]],
  ['w7900 Radeon', [3]],
  ['4', [4]],
  ['3, 1', [1, 3]],
  ['All', [1, 2, 3]],
])('the adapter "%s" is %j', async (choice, numbers) => {
  expect((await pickAdapters(workstation, choice)).map(({ number }) => number)).toEqual(numbers);
});

test.each(['arc', '0', '1,5', ''])('the adapter "%s" is refused with the choices', async (choice) => {
  await expect(pickAdapters(workstation, choice)).rejects.toThrow(/\n {2}3 {2}radeon-pro-w7900/);
});

test('FRACTILE_ADAPTER hides adapters without renumbering them, and yields to a choice', async () => {
  const platform = { ...workstation, adapterFilter: 'Radeon Pro' };
  const numbers = [];
  for await (const { number } of allowedAdapters(platform, 'any')) numbers.push(number);
  expect(numbers).toEqual([3]);
  expect(await pickAdapters(platform, '1')).toMatchObject([{ number: 1 }]);
});

/** Picks and lists as Dawn's binding does. A card's slot is its index. */
async function reached(names, hasLayer) {
  const create = (flags) => {
    const slot = hasLayer ? /^pci-0000_0(\d)_00_0!$/.exec(process.env.DRI_PRIME ?? '')?.[1] : undefined;
    const seen = [...names.entries()].filter(([i]) => slot === undefined || i === Number(slot));
    const wanted = flags.find((flag) => flag.startsWith('adapter='))?.slice(8) ?? '';
    const list = seen.map(([, name]) => `\n * backend: 'vulkan', name: '${name}'`).join('');
    const found = seen.find(([, name]) => name.includes(wanted));
    return { requestAdapter: async () => (found ? { slot: found[0] } : Promise.reject(new Error(list))) };
  };
  const [slots, notes] = [[], []];
  const addresses = () => names.map((_, i) => `0000:0${i}:00.0`);
  const cards = new DawnCards({ create }, addresses, (note) => notes.push(note));
  for await (const { slot } of cards.on({ flags: [] })) slots.push(slot);
  return { slots, notes };
}

test('cards whose names clash are reached by their slots, or else reported', async () => {
  const names = ['RTX 4070 Ti', 'RTX 4070 Ti', 'RTX 4070', 'Arc A770'];
  expect(await reached(names, true)).toEqual({ slots: [0, 1, 2, 3], notes: [] });
  expect(await reached(names, false)).toEqual({
    slots: [0, 3],
    notes: [expect.stringContaining('"RTX 4070 Ti"'), expect.stringContaining('"RTX 4070"')],
  });
});

test.each([
  ['darwin', 'macOS 15'],
  ['win32', 'Visual C++'],
])("Dawn's failure to load on %s names %s", (system, remedy) => {
  expect(loadFailure(new Error('no'), system).message).toContain(remedy);
});

test('where Dawn does not load, doctor says why, auto warns and --backend gpu fails', { tags: 'slow' }, () => {
  const folder = scratch({ 'old.cjs': "process.dlopen = () => { throw new Error('libstdc++ is too old'); };" });
  const options = { env: { ...process.env, NODE_OPTIONS: `--require ${join(folder, 'old.cjs')}` } };
  const told = expect.stringMatching(/did not load \(libstdc\+\+ is too old\).*GLIBCXX_3\.4\.30/);
  const simulate = ['simulate', BRIDGE, '--histories', '20', '--adapter', 'all'];
  expect(fractile(['doctor'], options)).toMatchObject({ status: 0, stdout: told });
  expect(fractile(simulate, options)).toMatchObject({ status: 0, stderr: told });
  expect(fractile([...simulate, '--backend', 'gpu'], options)).toMatchObject({ status: 1, stderr: told });
});

test("a pipe gets Dawn's real warnings and the command's own, and not the harmless ones", { tags: 'slow' }, () => {
  const command = `"${process.execPath}" "${CLI}" simulate ${BRIDGE} --adapter none 2>&1 | cat`;
  const env = { ...process.env, VK_ICD_FILENAMES: join(scratch(), 'absent.json') };
  const { stdout } = spawnSync('sh', ['-c', command], { env, encoding: 'utf8' });
  expect(stdout).toMatch(/Warning: .*(vulkan|vkCreateInstance)/i);
  expect(stdout).toMatch(/error: no adapter answers to "none".*\n {2}1 {2}llvmpipe/);
  expect(stdout).not.toContain('maxDynamic');
});
