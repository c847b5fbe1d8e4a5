import { readdirSync, statSync } from 'node:fs';

const SOURCES = 'src/histories/stream1/kernels';
const OUTPUT = 'build/kernels.wasm';
/** In expressions. */
const INLINED_SIZE = 600;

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

/** Compiles the CPU backend's kernels from AssemblyScript, which also checks their types, unless that is done. */
export async function compileKernels() {
  if (readdirSync(SOURCES).every((name) => changedAt(`${SOURCES}/${name}`) < changedAt(OUTPUT))) return;
  const asc = await import('assemblyscript/asc');
  const flags = ['--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '-O3', '--noAssert'];
  const { error } = await asc.main([`${SOURCES}/index.ts`, '--outFile', OUTPUT, ...flags], {
    stderr: process.stderr,
    transforms: [Inlining],
  });
  if (error) throw error;
}
