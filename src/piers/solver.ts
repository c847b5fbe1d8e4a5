import type { Engine, Platform } from '../device/platform.js';
import { ThreadPool } from '../device/pool.js';
import type { Request } from './job.js';
import type { Hysteresis } from './oscillator.js';

/** Runs time histories somewhere. */
export interface PierSolver {
  readonly engine: Engine;
  /** The most trials to give in one call, and how many calls to keep under way. */
  readonly batch: number;
  readonly depth: number;
  /** From the ground acceleration at each step in m/s2, and `coefficientsOf` some trials, to their outcomes. */
  solve(ground: Float32Array, coefficients: Float64Array): Promise<ArrayLike<number>>;
  close(): void;
}

export function cpuSolver(platform: Platform, hysteresis: Hysteresis, threads?: number): PierSolver {
  const pool = new ThreadPool<Hysteresis, Request, Float64Array>(platform, 'piers', hysteresis, threads);
  return {
    engine: pool.engine,
    batch: 128,
    depth: 2 * pool.size,
    solve: (ground, coefficients) => pool.run({ ground, coefficients }),
    close: () => pool.close(),
  };
}
