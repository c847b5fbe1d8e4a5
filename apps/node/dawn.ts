// Loads Dawn, the WebGPU of Node, and says what each system needs for it.
import { AnalysisError, messageOf } from '../../src/base/errors.js';

export interface Dawn {
  create(flags: string[]): GPU;
}

const NEEDS: Partial<Record<NodeJS.Platform, { toLoad: string; toFind: string }>> = {
  darwin: {
    toLoad: 'It needs macOS 15 or later.',
    toFind: 'Dawn loaded, and Metal offered it no device. Run outside a virtual machine or a sandbox.',
  },
  win32: {
    toLoad: "It needs Microsoft's Visual C++ runtime: install the latest Visual C++ Redistributable.",
    toFind: "Dawn loaded, and Direct3D 12 offered it no device. Install the card's driver from its maker.",
  },
  linux: {
    toLoad: 'It needs glibc, and a libstdc++ with GLIBCXX_3.4.30, as in Debian 12 or Ubuntu 22.04 and later.',
    toFind:
      "A card needs the Vulkan loader (libvulkan1), its driver (mesa-vulkan-drivers, or NVIDIA's own) and access to " +
      'its device (the render group). On Debian or Ubuntu, this adds a software adapter: ' +
      'sudo apt-get install libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri',
  },
};

export const adviceFor = (system: NodeJS.Platform): string => NEEDS[system]?.toFind ?? '';

export function loadFailure(error: unknown, system: NodeJS.Platform): AnalysisError {
  const isMissing = /MODULE_NOT_FOUND/.test(`${(error as NodeJS.ErrnoException).code}`);
  const remedy =
    (isMissing ? undefined : NEEDS[system]?.toLoad) ??
    'Install Fractile again. Dawn is built for Linux, macOS and Windows, on x64 and arm64.';
  const cause = messageOf(error).split('\nRequire stack')[0].replace(/\s+/g, ' ').trim();
  return new AnalysisError(`Dawn, which gives Node its WebGPU, did not load (${cause}). ${remedy}`);
}

export function loadDawn(): Promise<Dawn> {
  return import('webgpu').catch((error) => {
    throw loadFailure(error, process.platform);
  });
}
