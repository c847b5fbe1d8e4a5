import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';

const MODULES = {
  'build/search.wasm': 'src/histories/search/kernels',
  'build/screen.wasm': 'src/histories/screen/kernels',
  'build/sweep.wasm': 'src/histories/sweep/kernels',
  'build/sampling.wasm': 'src/sampling/kernels',
};
/** In expressions. */
const INLINED_SIZE = 600;
/** The memory before this address is left for vector constants. */
const MEMORY_BASE = 4096;

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Node 20 does not inline WebAssembly, and AssemblyScript inlines only the smallest functions. */
class Inlining {
  afterCompile(module) {
    const { binaryen } = this;
    binaryen.setOptimizeLevel(3);
    binaryen.setShrinkLevel(0);
    binaryen.setFlexibleInlineMaxSize(INLINED_SIZE);
    binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
    binaryen.setAllowInliningFunctionsWithLoops(true);
    module.optimize();
  }
}

/** V8 builds a vector constant from scalars at each use, in three or four instructions. One load does as well. */
function withConstantsInMemory(text) {
  const constants = [];
  const code = text.replace(/\(v128\.const i32x4 ([^)]+)\)/g, (constant, lanes) => {
    if (lanes.split(' ').every((lane) => Number(lane) === 0)) return constant;
    if (!constants.includes(lanes)) constants.push(lanes);
    return `(v128.load (i32.const ${16 * constants.indexOf(lanes)}))`;
  });
  const words = Uint32Array.from(constants.flatMap((lanes) => lanes.split(' ')));
  if (words.byteLength > MEMORY_BASE) throw new Error('the kernels have too many vector constants');
  const bytes = Buffer.from(words.buffer).toString('hex').replace(/../g, '\\$&');
  return code.replace(/\)\s*$/, () => `(data (i32.const 0) "${bytes}"))`);
}

async function compile(sources, output) {
  const [asc, { default: binaryen }] = [await import('assemblyscript/asc'), await import('assemblyscript/binaryen')];
  const flags = ['--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '-O3', '--noAssert'];
  // Warning 112 is of vectors in the signature of any export, even one that never leaves the module.
  flags.push('--disableWarning', '112', '--memoryBase', String(MEMORY_BASE));
  let text;
  const { error } = await asc.main([`${sources}/index.ts`, '--textFile', 'kernels.wat', ...flags], {
    stderr: process.stderr,
    transforms: [Inlining],
    writeFile: (_, contents) => (text = contents),
  });
  if (error) throw error;
  mkdirSync('build', { recursive: true });
  writeFileSync(output, binaryen.parseText(withConstantsInMemory(text)).emitBinary());
}

/** Compiles the CPU backend's kernels from AssemblyScript, which also checks their types, unless that is done. */
export async function compileKernels() {
  for (const [output, sources] of Object.entries(MODULES)) {
    const isStale = readdirSync(sources).some((name) => changedAt(`${sources}/${name}`) >= changedAt(output));
    if (isStale) await compile(sources, output);
  }
}
