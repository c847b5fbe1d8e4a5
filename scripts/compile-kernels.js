import { readdirSync, statSync } from 'node:fs';

const SOURCES = 'src/cpu/kernels';
const OUTPUT = 'build/kernels.wasm';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Compiles the CPU backend's kernels from AssemblyScript, which also checks their types, unless that is done. */
export async function compileKernels() {
  if (readdirSync(SOURCES).every((name) => changedAt(`${SOURCES}/${name}`) < changedAt(OUTPUT))) return;
  const asc = await import('assemblyscript/asc');
  const flags = ['--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '-O3', '--noAssert'];
  const { error } = await asc.main([`${SOURCES}/index.ts`, '--outFile', OUTPUT, ...flags], {
    stderr: process.stderr,
  });
  if (error) throw error;
}
