import { firstIndex } from '../../src/math/bisect.js';
import { monthStarts } from '../../src/model/calendar.js';
import type { LoadModel } from '../../src/model/model.js';
import { intensityIn } from './curves.js';

/** A run of steps in which some loads keep their intensities. `month` is the first of the year that has the same. */
export interface Season {
  readonly month: number;
  readonly start: number;
  readonly end: number;
}

/** The period, cut wherever one of these loads changes its intensity. */
export function seasonsOf(model: LoadModel, indices: readonly number[]): Season[] {
  const loads = indices.map((i) => model.loads[i]);
  const months = Array.from({ length: 12 }, (_, month) => month);
  const alike = months.map((a) => months.findIndex((b) => loads.every((l) => intensityIn(l, a) === intensityIn(l, b))));
  if (alike.every((month) => month === 0)) return [{ month: 0, start: 0, end: model.steps }];

  const starts = monthStarts(model);
  const seasons: { month: number; start: number; end: number }[] = [];
  for (let k = 0; k + 1 < starts.length; k++) {
    const last = seasons.at(-1);
    if (last?.month === alike[k % 12]) last.end = starts[k + 1];
    else if (starts[k + 1] > starts[k]) seasons.push({ month: alike[k % 12], start: starts[k], end: starts[k + 1] });
  }
  return seasons;
}

/** The seasons that meet the steps [start, end), cut to them. */
export function seasonsWithin(seasons: readonly Season[], start: number, end: number): Season[] {
  const first = firstIndex(seasons.length, (i) => seasons[i].end > start);
  const past = firstIndex(seasons.length, (i) => seasons[i].start >= end);
  return seasons
    .slice(first, past)
    .map((season) => ({ ...season, start: Math.max(season.start, start), end: Math.min(season.end, end) }));
}
