// The tree of time in which every load is drawn and searched. A node of level k spans 8^k steps, from a multiple of that.

/** Any change to the history that a seed gives needs a new version. It is part of the generator's key. */
export const STREAM_VERSION = 2;

export const CHILDREN = 8;
/** The root is the same for every period, so a shorter lifetime is the start of a longer one. */
export const ROOT_LEVEL = 8;

export const stepsOf = (level: number): number => 1 << (3 * level);

/** The level of the smallest node that holds a whole period. It has children, even if the period is one step. */
export function topLevel(steps: number): number {
  let level = 1;
  while (stepsOf(level) < steps) level++;
  return level;
}

/** How a load's intervals start: at every step, at fixed times, or at random. */
export const Timing = { STEP: 0, PULSE: 1, RENEWAL: 2 } as const;

/** What the two sides of a load stand for. Side 0 holds the high values, and side 1 the low ones. */
export const Shape = {
  /** Only side 0 is drawn, as the load is never below zero and is sometimes absent. */
  ONE_SIDED: 0,
  /** The upper and the lower half of its distribution. */
  HALVES: 1,
  /** The two signs of a reversible load that is never below zero. */
  SIGNS: 2,
  /** The two signs of any other reversible load. A spare bit picks the half. */
  SIGNED_HALVES: 3,
} as const;
