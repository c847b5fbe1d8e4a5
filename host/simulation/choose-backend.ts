import { openCpuBackend } from '../../src/cpu/backend.js';
import type { Backend } from '../../src/engine/backend.js';
import type { Plan } from '../../src/engine/plan.js';
import { GpuBackend } from '../../src/gpu/backend.js';
import { Gpu } from '../../src/gpu/device.js';
import type { Platform, RunControl } from '../../src/platform.js';

export async function chooseBackend(
  platform: Platform,
  plan: Plan,
  { backend, threads }: RunControl,
): Promise<Backend> {
  if (backend === 'gpu') return GpuBackend.open(await Gpu.require(platform), plan);
  const hardware = backend === 'cpu' ? undefined : await Gpu.find(platform, 'hardware');
  return hardware ? GpuBackend.open(hardware, plan) : openCpuBackend(platform, plan, threads);
}
