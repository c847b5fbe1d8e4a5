import type { Engine, Platform } from '../device/platform.js';
import { ThreadPool } from '../device/pool.js';
import type { Shaking } from './job.js';
import type { Hysteresis } from './oscillator.js';

/** Runs time histories somewhere. */
export interface PierSolver {
  readonly engine: Engine;
  /** The most trials to give in one call, and how many calls to keep under way. */
  readonly batch: number;
  readonly depth: number;
  /** The outcomes of all the trials, in order. */
  solve(shakings: readonly Shaking[]): Promise<Float32Array | Float64Array>;
  close(): void;
}

export function cpuSolver(platform: Platform, hysteresis: Hysteresis, threads?: number): PierSolver {
  const pool = new ThreadPool<Hysteresis, readonly Shaking[], Float64Array>(platform, 'piers', hysteresis, threads);
  return {
    engine: pool.engine,
    batch: 128,
    depth: 2 * pool.size,
    solve: (shakings) => pool.run(shakings),
    close: () => pool.close(),
  };
}
