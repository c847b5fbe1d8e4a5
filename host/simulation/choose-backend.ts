import { Gpu } from '../../src/device/gpu.js';
import type { Platform, RunControl } from '../../src/device/platform.js';
import type { Backend } from '../../src/histories/backend.js';
import { openCpuBackend } from '../../src/histories/cpu/backend.js';
import { GpuBackend } from '../../src/histories/gpu/backend.js';
import type { Plan } from '../../src/histories/plan.js';

export async function chooseBackend(
  platform: Platform,
  plan: Plan,
  { backend, threads }: RunControl,
): Promise<Backend> {
  if (backend === 'gpu') return GpuBackend.open(await Gpu.require(platform), plan, platform.cores);
  const hardware = backend === 'cpu' ? undefined : await Gpu.find(platform, 'hardware');
  return hardware ? GpuBackend.open(hardware, plan) : openCpuBackend(platform, plan, threads);
}
