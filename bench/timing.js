// The time and memory of a whole process.
import { execFileSync, spawnSync } from 'node:child_process';

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("rss",process.resourceUsage().maxRSS))';

export const rounded = (value) => Number(value.toPrecision(3));

/** Builds a C file of this folder for this processor, and gives the program's path. */
export function compiledC(name, ...libraries) {
  const flags = ['-O3', '-march=native', '-ffast-math', '-fopenmp'];
  execFileSync('cc', [...flags, `bench/${name}.c`, '-o', `build/${name}`, '-lm', ...libraries]);
  return `build/${name}`;
}

export function timed(command, args, env) {
  const started = performance.now();
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, ...env } };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status !== 0) throw error ?? new Error(`${command} failed: ${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

export function simulated(model, flags, env) {
  const args = ['--import', REPORT_MEMORY, 'dist/cli.js', 'simulate', model, ...flags, '--json'];
  const { seconds, stdout, stderr } = timed(process.execPath, args, env);
  return { seconds, megabytes: Math.round(stderr.match(/rss (\d+)\s*$/)[1] / 1024), result: JSON.parse(stdout) };
}
