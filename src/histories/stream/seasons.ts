// What a load can do in a stretch of months. The search looks this up once for each node.
import { monthStarts } from '../../model/calendar.js';
import type { LoadModel } from '../../model/model.js';

/** Entry 12 a + b is for a node that starts in month a and ends in month b. The last is for any months at all. */
export const WHOLE_YEAR = 144;

/** Whether a load acts in a stretch of months. */
export const Acts = { NEVER: 0, AT_TIMES: 1, ALWAYS: 2 } as const;

/** Stands for the curves of a stretch in which the load's distribution changes, or in which it never acts. */
export const NO_CURVES = 0xffffffff;

export function monthsOf(entry: number): number[] {
  const first = Math.floor(entry / 12);
  const length = entry === WHOLE_YEAR ? 12 : 1 + (((entry % 12) - first + 12) % 12);
  return Array.from({ length }, (_, i) => (first + i) % 12);
}

/** A node of more steps than this may come round to the month in which it started. */
export const seasonSteps = ({ stepHours }: LoadModel): number =>
  Math.min(1 + Math.floor((300 * 24) / stepHours), 2 ** 24);

/** A byte for each step, holding its month, padded to a whole number of `multiple` steps. */
export function calendarOf(model: LoadModel, multiple = 4): Uint32Array {
  const months = new Uint8Array(multiple * Math.ceil(model.steps / multiple));
  monthStarts(model).forEach((start, month, starts) => void months.fill(month % 12, start, starts[month + 1]));
  return new Uint32Array(months.buffer);
}
