// Runs an external solver: several at once, each in a folder of its own, with a time-out and a cache.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { mkdtemp, open, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type RunSolver, readResults, type SolverJob } from '../../host/reliability/index.js';
import { AnalysisError, messageOf } from '../../src/base/errors.js';
import { saveFile } from '../disk/files.js';

export interface SolverOptions {
  /** What a program named by a relative path is relative to. */
  readonly folder: string;
  /** A folder that keeps each finished run's results, so that a study resumes. */
  readonly cache?: string;
  /** Runs at once. Defaults to every core. */
  readonly parallel?: number;
  readonly onRun?: () => void;
}

const STDOUT = 'fractile-stdout.log';
const STDERR = 'fractile-stderr.log';

/** Rejects with the cause, in words that follow "The solver failed: ". */
async function execute([program, ...args]: readonly string[], cwd: string, seconds: number, signal: AbortSignal) {
  const logs = await Promise.all([STDOUT, STDERR].map((name) => open(join(cwd, name), 'w')));
  try {
    signal.throwIfAborted();
    // In a process group of its own, whatever the solver starts can be stopped with it.
    const detached = process.platform !== 'win32';
    const child = spawn(program, args, { cwd, detached, stdio: ['ignore', logs[0].fd, logs[1].fd] });
    const stop = () => {
      try {
        if (child.pid) process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
      } catch {
        // It had just ended.
      }
    };
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      stop();
    }, 1000 * seconds);
    signal.addEventListener('abort', stop);
    const cause = await new Promise<string | undefined>((settle) => {
      child.on('error', ({ code, message }: NodeJS.ErrnoException) =>
        settle(code === 'ENOENT' ? `there is no program ${program}; install it, or give its path` : message),
      );
      child.on('exit', (code, killer) => settle(code === 0 ? undefined : `it ended with ${killer ?? `code ${code}`}`));
    });
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
    if (isLate) throw new Error(`it was stopped after ${seconds} s; raise solver.timeout if it needs longer`);
    if (cause) throw new Error(cause);
  } finally {
    await Promise.all(logs.map((log) => log.close()));
  }
}

async function lastWords(folder: string): Promise<string> {
  const logs = await Promise.all([STDOUT, STDERR].map((name) => readFile(join(folder, name), 'utf8').catch(() => '')));
  const lines = logs
    .join('\n')
    .slice(-4000)
    .split('\n')
    .filter((line) => line.trim());
  return lines
    .slice(-5)
    .map((line) => `\n    ${line.replace(/\p{Cc}/gu, ' ').slice(0, 200)}`)
    .join('');
}

async function runInFolder(job: SolverJob, describe: string, signal: AbortSignal): Promise<number[]> {
  const folder = await mkdtemp(join(tmpdir(), 'fractile-run-'));
  const discard = () => rm(folder, { recursive: true, force: true });
  try {
    for (const { name, bytes } of job.files) await writeFile(join(folder, name), bytes);
    await execute(job.command, folder, job.timeoutSeconds, signal);
    const output = await readFile(join(folder, job.output ?? STDOUT), 'utf8').catch((error) => {
      throw error.code === 'ENOENT' ? new Error(`it wrote no file ${job.output}`) : error;
    });
    const results = readResults(output, job.results);
    await discard();
    return results;
  } catch (error) {
    if (signal.aborted) await discard();
    signal.throwIfAborted();
    const kept = `Its files are kept in ${folder}${await lastWords(folder)}`;
    throw new AnalysisError(`The solver failed at ${describe}: ${messageOf(error)}. ${kept}`);
  }
}

/** All that decides a run's results. A program given by its path counts by its date, so that editing it counts. */
async function keyOf({ command, files, output, results }: SolverJob): Promise<string> {
  const edited = /[\\/]/.test(command[0]) ? (await stat(command[0]).catch(() => undefined))?.mtimeMs : undefined;
  const listing = files.map(({ name, bytes }) => [name, bytes.length]);
  const hash = createHash('sha256').update(JSON.stringify([command, edited, output, results, listing]));
  for (const { bytes } of files) hash.update(bytes);
  return hash.digest('hex');
}

/** A missing or damaged entry just means running again. */
async function cached(path: string, count: number): Promise<number[] | undefined> {
  const results = await readFile(path, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  return Array.isArray(results) && results.length === count && results.every(Number.isFinite) ? results : undefined;
}

/** The first failure stops the runs that are under way or waiting. */
export function solverRunner({ folder, cache, parallel = availableParallelism(), onRun }: SolverOptions): RunSolver {
  let free = parallel;
  const waiting: (() => void)[] = [];
  let study = new AbortController();

  async function run(written: SolverJob, describe: string, signal: AbortSignal): Promise<number[]> {
    signal.throwIfAborted();
    const [program, ...args] = written.command;
    const job = { ...written, command: [/[\\/]/.test(program) ? resolve(folder, program) : program, ...args] };
    const entry = cache && join(cache, `${await keyOf(job)}.json`);
    const known = entry && (await cached(entry, job.results.length));
    if (known) return known;
    const results = await runInFolder(job, describe, signal);
    if (entry) await saveFile(entry, JSON.stringify(results));
    onRun?.();
    return results;
  }

  return async (job, describe, interruption) => {
    const own = study;
    if (free > 0) free--;
    else await new Promise<void>((resume) => waiting.push(resume));
    const stop = () => own.abort(interruption?.reason);
    if (interruption) setMaxListeners(0, interruption);
    setMaxListeners(0, own.signal);
    interruption?.addEventListener('abort', stop);
    try {
      interruption?.throwIfAborted();
      return await run(job, describe, own.signal);
    } catch (error) {
      own.abort(error);
      if (study === own) study = new AbortController();
      throw error;
    } finally {
      interruption?.removeEventListener('abort', stop);
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
