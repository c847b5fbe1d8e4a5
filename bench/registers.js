// What each kernel asks of an AMD RDNA2 card, from Mesa's own compiler, which needs no card. This is no timing.
// `node bench/registers.js [NAME...]` takes only some of the models.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { manyLoads } from './made-models.js';
import { importSource } from './source.js';
import { compiledC } from './timing.js';

const source = await importSource('registers', [
  'apps/disk/files',
  'src/model/read-model',
  'test/support/every-kernel',
]);
const PROGRAM = compiledC('registers', '-lvulkan');
const DRIVER = {
  VK_ICD_FILENAMES: '/usr/share/vulkan/icd.d/radeon_icd.x86_64.json',
  RADV_FORCE_FAMILY: 'navi21',
  RADV_PERFTEST: 'cswave32',
};
/** A SIMD of RDNA2 has this many registers for each of 32 lanes, gives them out in 16s, and holds at most 16 waves. */
const wavesWith = (registers) => Math.min(16, Math.floor(1024 / (16 * Math.ceil(registers / 16))));
const FEWEST_WAVES = 12;

function statisticsOf(code) {
  const { stdout, stderr } = spawnSync(process.execPath, ['bench/dump-spirv.js'], {
    input: code,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const lines = (stdout + stderr).split('; SPIR-V').at(-1).split('\n');
  const text = lines.filter((line) => /^\s*(%\S+ = )?Op[A-Z]/.test(line)).join('\n');
  execFileSync('spirv-as', ['--target-env', 'vulkan1.2', '-o', 'build/kernel.spv', '-'], { input: text });
  const bindings = [...text.matchAll(/OpDecorate (%\S+) Binding (\d+)/g)].map(
    ([, id, number]) => number + (new RegExp(`${id} = OpVariable \\S+ Uniform\\b`).test(text) ? 'u' : 's'),
  );
  const [, entry] = text.match(/OpEntryPoint GLCompute \S+ "(\w+)"/);
  const printed = execFileSync(PROGRAM, ['build/kernel.spv', entry, ...bindings], {
    env: { ...process.env, ...DRIVER },
    encoding: 'utf8',
  });
  const found = Object.fromEntries(
    printed
      .trim()
      .split('\n')
      .map((line) => line.split('=')),
  );
  const [registers, spilled, scratch] = ['VGPRs', 'Spilled VGPRs', 'Scratch size'].map((name) => Number(found[name]));
  return {
    registers,
    waves: Math.min(wavesWith(registers), Number(found['Subgroups per SIMD'])),
    spilled,
    'scratch bytes': scratch,
  };
}

writeFileSync('build/sixty-three.json', JSON.stringify(manyLoads(64)));
const BRIDGE = 'examples/reference-bridge/model.yaml';
const MODELS = [
  ['reference-bridge', BRIDGE],
  ['reference-bridge, stream 2', BRIDGE, 2],
  ['steel-spans', 'examples/steel-spans/model.yaml'],
  ...readdirSync('bench/models').flatMap((file) =>
    file.endsWith('.yaml') ? [[file.slice(0, -5), `bench/models/${file}`]] : [],
  ),
  ...[1, 2].map((stream) => [`63-loads, stream ${stream}`, 'build/sixty-three.json', stream]),
  ['others'],
];

const wanted = process.argv.slice(2);
const rows = [];
for (const [name, file, stream] of MODELS) {
  if (wanted.length > 0 && !wanted.some((part) => name.includes(part))) continue;
  const model = file && (await source.readModel(await source.openFile(file)));
  const kernels = model
    ? source.historyKernels(model, { stream, contributions: file === BRIDGE })
    : await source.otherKernels();
  for (const [kernel, code] of kernels) rows.push({ model: name, kernel, ...statisticsOf(code) });
}
console.table(rows);
console.log(`The goals are no spills, and ${FEWEST_WAVES} waves on the reference bridge. No card was used.`);
const fallsShort = ({ model, waves, spilled }) => spilled > 0 || (model === 'reference-bridge' && waves < FEWEST_WAVES);
if (rows.some(fallsShort)) process.exitCode = 1;
