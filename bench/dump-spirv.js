// Has Dawn translate the WGSL on standard input for Vulkan, and print the result as text.
import { readFileSync } from 'node:fs';
import { create } from 'webgpu';

process.env.VK_ICD_FILENAMES = '/usr/lib/chromium/vk_swiftshader_icd.json';
const dawn = create(['backend=vulkan', 'enable-dawn-features=dump_shaders']);
const device = await (await dawn.requestAdapter()).requestDevice();
const module = device.createShaderModule({ code: readFileSync(0, 'utf8') });
await device.createComputePipelineAsync({ layout: 'auto', compute: { module, entryPoint: 'main' } });
device.destroy();
