// Checks each device of this machine against published answers and against the CPU.

import { messageOf } from '../../src/base/errors.js';
import { allowedAdapters } from '../../src/device/adapters.js';
import { Gpu } from '../../src/device/gpu.js';
import type { Platform } from '../../src/device/platform.js';
import { STREAM_VERSIONS } from '../../src/histories/choose-stream.js';
import { historyMachine } from '../../src/histories/cpu/job.js';
import { GpuBackend } from '../../src/histories/gpu/backend.js';
import { planRun, replayOf } from '../../src/histories/plan.js';
import { walk } from '../../src/histories/walker.js';
import type { LoadModel } from '../../src/model/model.js';
import { threefryOnGpu } from '../../src/random/gpu-threefry.js';
import { KNOWN_ANSWERS } from '../../src/random/known-answers.js';
import { threefry } from '../../src/random/threefry.js';
import { everyKindOfLoad } from '../performance/synthetic-bridge.js';

export interface Check {
  readonly name: string;
  readonly passed: boolean;
  readonly detail: string;
}

export interface DeviceReport {
  readonly backend: 'gpu' | 'cpu';
  /** What `--adapter` takes. The CPU has none. */
  readonly number?: number;
  readonly adapter: string;
  readonly software: boolean;
  readonly checks: readonly Check[];
}

const RANGE = { first: 0, count: 32 };
/** Of a target's scale. */
const TOLERANCE = 1e-4;

function knownAnswers(words: readonly number[]): Check {
  const passed = KNOWN_ANSWERS.flatMap(({ answer }) => answer).every((word, i) => word === words[i]);
  return { name: 'known answers', passed, detail: `${KNOWN_ANSWERS.length} Threefry4x32-20 vectors of Random123` };
}

/** Each list has an entry for each stream. */
function agreement(
  name: string,
  { targets }: LoadModel,
  expected: ArrayLike<number>[],
  found: ArrayLike<number>[],
): Check {
  const errors = expected.flatMap((values, stream) =>
    Array.from(values, (value, i) => Math.abs(found[stream][i] - value) / targets[i % targets.length].scale),
  );
  const worst = Math.max(...errors);
  const detail = `${errors.length} extremes differ by at most ${worst.toExponential(1)} of scale`;
  return { name, passed: worst <= TOLERANCE, detail };
}

/** Reports on the CPU, then on each WebGPU adapter. Throws after the CPU's report if WebGPU does not load. */
export async function* examineDevices(platform: Platform): AsyncGenerator<DeviceReport> {
  const model = everyKindOfLoad();
  const plans = STREAM_VERSIONS.map((stream) => planRun(model, model.seed, false, stream));
  const onCpu = plans.map((plan) => historyMachine(plan)(RANGE).values);
  const walked = plans.map((plan) =>
    walk({ intensitiesAt: replayOf(plan) }, model.steps, model.targets, 0).map(({ value }) => value),
  );
  yield {
    backend: 'cpu',
    adapter: `CPU, ${platform.cores} cores`,
    software: false,
    checks: [
      knownAnswers(KNOWN_ANSWERS.flatMap(({ counter, key }) => threefry(counter, key))),
      agreement('against every step', model, walked, onCpu),
    ],
  };

  for await (const { adapter, number, name, software } of allowedAdapters(platform, 'any')) {
    const checks: Check[] = [];
    let gpu: Gpu | undefined;
    try {
      gpu = await Gpu.on(adapter);
      checks.push(knownAnswers(await threefryOnGpu(gpu, KNOWN_ANSWERS)));
      const onGpu: Float32Array[] = [];
      for (const plan of plans) onGpu.push((await (await GpuBackend.open(gpu, plan)).run(RANGE)).values);
      checks.push(agreement('against the CPU', model, onCpu, onGpu));
    } catch (error) {
      checks.push({ name: 'runs', passed: false, detail: messageOf(error) });
    } finally {
      gpu?.close();
    }
    yield { backend: 'gpu', number, adapter: name, software, checks };
  }
}
