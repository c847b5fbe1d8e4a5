// A failed GPU must cost a run nothing but time, and several GPUs must give what one does.
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openFile } from '../../../apps/disk/files.js';
import { nodePlatform } from '../../../apps/node/platform.js';
import { libraryOn } from '../../../host/library/index.js';
import { readPiers } from '../../../host/piers/read-piers.js';
import { studyPiers } from '../../../host/piers/study.js';
import { chooseKeeping } from '../../../host/runs/keeping.js';
import { between } from '../../../host/runs/part.js';
import { Sharing } from '../../../host/runs/sharing.js';
import { simulate } from '../../../host/runs/simulate.js';
import { Team } from '../../../host/runs/team.js';
import { Gpu } from '../../../src/device/gpu.js';
import { planRun } from '../../../src/histories/plan.js';
import { modelOf } from '../../support/random-models.js';

const LOADS = [
  { process: 'permanent', intensity: { dist: 'normal', mean: 1, sd: 0.05 } },
  { probability: 0.2, intensity: { dist: 'gumbel', mean: 0.4, cov: 0.25 } },
];
const model = modelOf(2000, LOADS, [[1, 2]]);

/** llvmpipe and SwiftShader, passed off as cards. `tamper` sees each device, with its adapter's index. */
function cards(tamper = () => {}) {
  const devices = [];
  async function* adapters() {
    let count = 0;
    for await (const adapter of nodePlatform.adapters('any')) {
      const index = count++;
      const requestDevice = async (descriptor) => {
        devices[index] = await adapter.requestDevice(descriptor);
        tamper(devices[index], index);
        return devices[index];
      };
      const info = { device: `card-${'ab'[index]}`, description: '' };
      yield { info, features: new Set(), limits: adapter.limits, requestDevice };
    }
  }
  return { ...nodePlatform, adapters, devices };
}

const lostAtSubmission = (left) => (device) => {
  const submit = device.queue.submit.bind(device.queue);
  device.queue.submit = (work) => (--left === 0 ? device.destroy() : submit(work));
};

/** Far beyond any limit, so the device itself refuses. */
const noMemory = (device) => {
  const create = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => create({ ...descriptor, size: 2 ** 40 });
};

const badKernel = (device) => {
  const create = device.createComputePipelineAsync.bind(device);
  device.createComputePipelineAsync = ({ compute, ...rest }) =>
    create({ ...rest, compute: { ...compute, entryPoint: 'absent' } });
};

async function run(platform, options = {}) {
  const [warnings, progress] = [[], []];
  const simulation = await simulate(model, platform, {
    histories: 4000,
    ...options,
    onWarning: (warning) => warnings.push(warning),
    onProgress(done) {
      progress.push(done);
      options.onProgress?.(done);
    },
  });
  return { simulation, warnings, progress, engine: simulation.engine };
}

/** One history lost or doubled among 4,000 moves the mean or a rank by more than this. */
async function expectAsOnCpu({ simulation, progress }, options) {
  const expected = (await run(nodePlatform, { ...options, backend: 'cpu' })).simulation;
  const numbers = (of) => [of.moments(0).mean, ...[0.01, 0.5, 0.99].map((p) => of.fractile(0, p).value)];
  expect(numbers(simulation)).toEqual(numbers(expected).map((value) => expect.closeTo(value, 5)));
  expect(progress).toEqual([...new Set(progress)].sort((a, b) => a - b));
  expect(progress.at(-1)).toBe(4000);
}

describe('histories', { tags: 'slow' }, () => {
  test.each([
    ['compile', badKernel, /did not compile.*absent/],
    ['allocate', noMemory, /1099511627776/],
  ])('a GPU that cannot %s leaves auto on the CPU, and is an error if demanded', async (_, tamper, cause) => {
    const result = await run(cards(tamper));
    expect(result.warnings).toEqual([expect.stringMatching(cause)]);
    expect(result.warnings[0]).toMatch(/^The run on card-a failed: .* The run continues on the CPU\.$/);
    expect(result.engine.backend).toBe('cpu');
    await expectAsOnCpu(result);
    await expect(run(cards(tamper), { backend: 'gpu' })).rejects.toThrow(cause);
  });

  test.each([
    ['kept', {}],
    ['in a histogram on the device', { sampleMemory: 0.01 }],
  ])('a lost device loses no history that was %s', async (_, options) => {
    const platform = cards();
    const onProgress = (done) => done >= 1000 && platform.devices[0].destroy();
    const result = await run(platform, { ...options, batchSize: 200, onProgress });
    expect(result.warnings).toEqual([expect.stringContaining('the device was lost')]);
    expect(result.engine.backend).toBe('mixed');
    await expectAsOnCpu(result, options);
  });

  test('auto opens no GPU for a small run, unless an adapter is named', async () => {
    const platform = cards();
    expect((await run(platform, { histories: 100 })).engine.backend).toBe('cpu');
    expect(platform.devices).toEqual([]);
    expect((await run(platform, { histories: 100, adapter: 'Card A' })).engine.adapter).toBe('card-a');
  });
});

describe('all adapters', { tags: 'slow' }, () => {
  test('llvmpipe and SwiftShader share a run, in order, and each gives its own bits', async () => {
    const plan = planRun(model, 1, false);
    const valuesOn = async (adapter) => {
      const [team, parts] = [new Team(nodePlatform, plan, { adapter }), []];
      for await (const part of team.parts(between(0, 600), chooseKeeping(plan, 600), {})) parts.push(part);
      team.close();
      return parts.flatMap(({ values, engine }) => [...values].map((value) => [engine.adapter, value]));
    };
    const [shared, first, second] = [await valuesOn('all'), await valuesOn('1'), await valuesOn('swift shader')];
    expect(new Set(shared.map(([adapter]) => adapter)).size).toBe(2);
    expect(shared).toEqual(first.map((own, i) => (own[0] === shared[i][0] ? own : second[i])));
  });

  test('the others go on when one is lost, even where the GPU is demanded', async () => {
    const options = { sampleMemory: 0.01 };
    const platform = cards((device, index) => index === 1 && lostAtSubmission(1)(device));
    const result = await run(platform, { ...options, adapter: 'all', backend: 'gpu' });
    expect(result.warnings).toEqual([expect.stringMatching(/card-b failed.*without that adapter/)]);
    expect(result.engine).toEqual({ backend: 'gpu', adapter: 'card-a' });
    await expectAsOnCpu(result, options);
  });

  test('the CPU goes on when all are lost', async () => {
    const result = await run(
      cards((device) => lostAtSubmission(2)(device)),
      { adapter: 'all' },
    );
    expect(result.warnings).toHaveLength(2);
    await expectAsOnCpu(result);
  });

  test('each takes histories in proportion to its speed', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
    onTestFinished(() => vi.useRealTimers());
    const runners = [1, 9].map((perMs) => ({ perMs, taken: 0 }));
    async function* attempt(runner, share) {
      await new Promise((resolve) => setTimeout(resolve, share.count / runner.perMs));
      runner.taken += share.count;
      yield { ...share, occupied: new Uint32Array() };
    }
    const started = performance.now();
    const reading = (async () => {
      for await (const _ of new Sharing(runners).parts(between(0, 100_000), undefined, undefined, attempt));
    })();
    await Promise.all([reading, vi.runAllTimersAsync()]);
    expect(runners[0].taken / 100_000).toBeCloseTo(0.1, 2);
    expect(performance.now() - started).toBeLessThan(10_100);
  });
});

test('limit-state sampling goes on from where the GPU was lost, and the library says why', async () => {
  const problem = {
    variables: { R: { dist: 'normal', mean: 3, sd: 1 }, S: { dist: 'normal', mean: 1, sd: 1 } },
    limitState: 'R - S',
  };
  const options = { method: 'mc', samples: 1_000_000 };
  const platform = cards();
  const onProgress = (done) => done > 100_000 && platform.devices[0].destroy();
  const result = await libraryOn(platform).reliability(problem, { ...options, onProgress });
  const expected = await libraryOn(nodePlatform).reliability(problem, { ...options, backend: 'cpu' });
  expect(result.warnings).toEqual([expect.stringContaining('the device was lost')]);
  expect(result.engine.backend).toBe('mixed');
  expect(result.samples).toBe(1_000_000);
  expect(result.pf).toBeCloseTo(expected.pf, 5);
});

describe('piers', { tags: 'slow' }, () => {
  let study = {};
  beforeAll(async () => {
    const whole = await readPiers(await openFile('examples/steel-piers/piers.yaml'));
    study = { ...whole, piers: whole.piers.slice(3, 5), samples: 20, fragility: { scales: [1], samples: 10 } };
  });

  test('share one dispatch, and give the bits that each gives alone', async () => {
    const windows = [];
    const platform = cards((device) => {
      const write = device.queue.writeBuffer.bind(device.queue);
      device.queue.writeBuffer = (buffer, at, data) => {
        if (data instanceof Uint32Array) windows.push({ threads: data[0], firstBlock: data[1] });
        write(buffer, at, data);
      };
    });
    let total = 0;
    const together = await studyPiers(study, platform, { backend: 'gpu', onProgress: (_, all) => (total = all) });
    // All start together. Later windows leave out the trials whose motion has ended.
    expect(windows.filter(({ firstBlock }) => firstBlock === 0)).toEqual([{ threads: total, firstBlock: 0 }]);
    const last = { ...study, piers: study.piers.slice(1), motions: study.motions.slice(1) };
    const alone = await studyPiers(last, platform, { backend: 'gpu' });
    expect(together.piers[1].motions[1]).toEqual(alone.piers[0].motions[0]);
  });

  test('move to the CPU when the device is lost', async () => {
    const warnings = [];
    const control = { adapter: '1', onWarning: (warning) => warnings.push(warning) };
    const result = await studyPiers(study, cards(lostAtSubmission(2)), control);
    expect(warnings).toEqual([expect.stringContaining('the device was lost')]);
    expect(result).toEqual(await studyPiers(study, nodePlatform, { backend: 'cpu' }));
  });
});

test("a device has its adapter's limits, and a fault outside its methods fails the next read", {
  tags: 'slow',
}, async () => {
  const gpu = await Gpu.require(nodePlatform);
  onTestFinished(() => gpu.close());
  expect(gpu.device.limits.maxBufferSize).toBeGreaterThan(2 ** 28);
  const buffer = gpu.buffer(16);
  gpu.device.queue.writeBuffer(buffer, 16, new Uint32Array(4));
  await expect(gpu.submit(() => {}, [[buffer, 16]])).rejects.toThrow(/does not fit/);
});
