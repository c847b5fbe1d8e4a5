import type { LoadModel } from './model.js';
export const HOURS_PER_YEAR = 8760;
export const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] as const;

/**
 * The first step of each calendar month of the period, then the step count. Entry k is month k % 12, from January.
 * A month in which no step starts repeats its successor's entry.
 */
export function monthStarts({ steps, stepHours }: { steps: number; stepHours: number }): number[] {
  const starts: number[] = [];
  for (let hours = 0, step = 0; step < steps; ) {
    hours += 24 * MONTH_DAYS[starts.length % 12];
    starts.push(step);
    // A step such as 0.1 h is inexact in binary, and must not push a boundary one step on.
    step = Math.ceil(hours / stepHours - 1e-6);
  }
  return [...starts, steps];
}

export const yearsOf = ({ steps, stepHours }: LoadModel): number => (steps * stepHours) / HOURS_PER_YEAR;
