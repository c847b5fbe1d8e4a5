// Finds WebGPU adapters through Dawn, including the software ones that it does not find unaided.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { describeAdapter } from '../../src/device/adapters.js';
import { adviceFor, loadDawn } from './dawn.js';
import { DawnCards, type Route } from './dawn-cards.js';

const SWIFTSHADER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium',
  '/opt/google/chrome',
];

const DRM = '/sys/class/drm';

const notes = new Set<string>();
let cards: Promise<DawnCards> | undefined;

const hasDeviceNode = () => readdirSync('/dev').some((name) => /^(dri|dxg|nvidia\d+|mali\d+)$/.test(name));

/** The PCI addresses of the cards, with the one that the system started on first. */
function slots(): string[] {
  const nodes = existsSync(DRM) ? readdirSync(DRM).filter((name) => name.startsWith('renderD')) : [];
  const folders = nodes.map((node) => `${DRM}/${node}/device`).filter((folder) => existsSync(folder));
  const boots = (folder: string) =>
    existsSync(`${folder}/boot_vga`) ? Number(readFileSync(`${folder}/boot_vga`, 'utf8')) : 0;
  return folders.sort((a, b) => boots(b) - boots(a)).map((folder) => basename(realpathSync(folder)));
}

function routes(kind: 'hardware' | 'software'): Route[] {
  const native = { flags: [] };
  if (process.platform !== 'linux') return [native];

  // Without a device node there is no hardware, and asking Vulkan would only print its complaints.
  const hasHardware = hasDeviceNode();
  const mesa = { flags: ['backend=opengles'], environment: { EGL_PLATFORM: 'surfaceless' } };
  if (kind === 'hardware') return hasHardware ? [native, mesa] : [];

  const swiftShader = SWIFTSHADER_FOLDERS.map((folder) => `${folder}/vk_swiftshader_icd.json`)
    .filter((driver) => existsSync(driver))
    .slice(0, 1)
    .map((driver) => ({ flags: ['backend=vulkan'], environment: { VK_ICD_FILENAMES: driver } }));
  const usersVulkanDriver = process.env.VK_ICD_FILENAMES ?? process.env.VK_DRIVER_FILES;
  return [...(hasHardware || usersVulkanDriver ? [native] : []), mesa, ...swiftShader];
}

async function* adaptersOn(route: Route): AsyncGenerator<GPUAdapter> {
  cards ??= loadDawn().then((dawn) => new DawnCards(dawn, slots, (note) => notes.add(note)));
  yield* (await cards).on(route);
}

/** Hardware first, then llvmpipe, then SwiftShader. Throws if Dawn does not load. */
export async function* findAdapters(wanted: 'hardware' | 'any'): AsyncGenerator<GPUAdapter> {
  let hasCards = false;
  for (const route of routes('hardware')) {
    for await (const adapter of adaptersOn(route)) {
      if (describeAdapter(adapter).software) continue;
      hasCards = true;
      yield adapter;
    }
    // The next route would only give the same cards again, under other names.
    if (hasCards) break;
  }
  const seen = new Set<string>();
  for (const route of wanted === 'any' ? routes('software') : []) {
    for await (const adapter of adaptersOn(route)) {
      const { name, software } = describeAdapter(adapter);
      if (seen.has(name) || (hasCards && !software)) continue;
      seen.add(name);
      yield adapter;
    }
  }
}

/** What has kept adapters from being found so far. */
export const adapterNotes = (): string[] => [...notes];

export function adapterAdvice(): string {
  const isBare = process.platform === 'linux' && !hasDeviceNode();
  const reason = 'The system shows no card: /dev has no dri, dxg or nvidia device, and a container must be given one.';
  return [...(isBare ? [reason] : []), 'The CPU backend needs no adapter.', adviceFor(process.platform)].join(' ');
}
