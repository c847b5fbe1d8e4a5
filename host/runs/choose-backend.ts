import { openOnGpus } from '../../src/device/choose-gpus.js';
import type { DeviceControl, Platform } from '../../src/device/platform.js';
import type { Backend } from '../../src/histories/backend.js';
import { openCpuBackend } from '../../src/histories/cpu/backend.js';
import type { Plan } from '../../src/histories/plan.js';

/** The most that `auto` leaves to the CPU. It goes by size and not by a clock, so that a run always chooses alike. */
const SMALL = { histories: 2000, extremes: 1e6 };

async function open(platform: Platform, plan: Plan, control: DeviceControl, histories: number, shares: boolean) {
  const isSmall = histories <= SMALL.histories && histories * plan.targets <= SMALL.extremes;
  const work = { kind: 'histories', isSmall, shares } as const;
  const gpus = await openOnGpus<Backend>(platform, control, work, async (gpu) => {
    // A run on the CPU need not load the shaders.
    const { GpuBackend } = await import('../../src/histories/gpu/backend.js');
    return GpuBackend.open(gpu, plan, platform.cores);
  });
  return gpus.length > 0 ? gpus : [openCpuBackend(platform, plan, control.threads)];
}

/** The backends that share a run of so many histories: the chosen GPUs that open, or else the CPU. */
export function chooseBackends(platform: Platform, plan: Plan, control: DeviceControl, histories = Infinity) {
  return open(platform, plan, control, histories, true);
}

/** The one backend that a long run would start on. */
export async function chooseBackend(platform: Platform, plan: Plan, control: DeviceControl): Promise<Backend> {
  return (await open(platform, plan, control, Infinity, false))[0];
}
