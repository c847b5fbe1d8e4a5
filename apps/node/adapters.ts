// Finds WebGPU adapters through Dawn, including the software ones that it does not find unaided.
import { existsSync, readdirSync } from 'node:fs';
import { describeAdapter } from '../../src/device/gpu.js';

interface Route {
  readonly flags: string[];
  /** Read by the driver's loader while it starts. */
  readonly environment?: Record<string, string>;
}

const SWIFTSHADER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium',
  '/opt/google/chrome',
];

/** Dawn crashes if its instance is collected while a device is in use. An idle one does not keep the process alive. */
const instances = new Map<string, GPU>();

function routes(wanted: 'hardware' | 'any'): Route[] {
  const native = { flags: [] };
  if (process.platform !== 'linux') return [native];

  // Without a device node there is no hardware, and asking Vulkan would only print its complaints.
  const hasHardware = readdirSync('/dev').some((name) => /^(dri|dxg|nvidia\d+|mali\d+)$/.test(name));
  const mesa = { flags: ['backend=opengles'], environment: { EGL_PLATFORM: 'surfaceless' } };
  if (wanted === 'hardware') return hasHardware ? [native, mesa] : [];

  const swiftShader = SWIFTSHADER_FOLDERS.map((folder) => `${folder}/vk_swiftshader_icd.json`)
    .filter((driver) => existsSync(driver))
    .slice(0, 1)
    .map((driver) => ({ flags: ['backend=vulkan'], environment: { VK_ICD_FILENAMES: driver } }));
  const usersVulkanDriver = process.env.VK_ICD_FILENAMES ?? process.env.VK_DRIVER_FILES;
  return [...(hasHardware || usersVulkanDriver ? [native] : []), mesa, ...swiftShader];
}

async function request(route: Route): Promise<GPUAdapter | null> {
  // Dawn's binary does not load on every system, which leaves the CPU backend.
  const dawn = await import('webgpu').catch(() => undefined);
  if (!dawn) return null;

  const previous = Object.keys(route.environment ?? {}).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, route.environment);
  try {
    const id = JSON.stringify(route);
    const instance = instances.get(id) ?? dawn.create(route.flags);
    instances.set(id, instance);
    return await instance.requestAdapter({ featureLevel: 'compatibility', powerPreference: 'high-performance' });
  } finally {
    for (const [name, value] of previous) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

/** Hardware first, then llvmpipe, then SwiftShader. FRACTILE_ADAPTER keeps only those with that text in their name. */
export async function* findAdapters(wanted: 'hardware' | 'any'): AsyncGenerator<GPUAdapter> {
  const filter = process.env.FRACTILE_ADAPTER?.toLowerCase() ?? '';
  const seen = new Set<string>();
  for (const kind of wanted === 'any' ? (['hardware', 'any'] as const) : [wanted]) {
    for (const route of routes(kind)) {
      const adapter = await request(route);
      if (!adapter) continue;
      const { name, software } = describeAdapter(adapter);
      if (seen.has(name) || (software && kind === 'hardware') || !name.toLowerCase().includes(filter)) continue;
      seen.add(name);
      yield adapter;
    }
  }
}
