// The moments and a few fractiles of every target, from two passes over the kept batches. The histories so far show
// ever better where each fractile lies, so a sieve closes in on it, and only what the sieve holds at the end is ranked.
import { LOOSENESS, type Sieve, type Span, Sweep } from '../../src/histories/sweep/machine.js';
import { Bracket, firstAnswer } from './bracket.js';
import type { Rows } from './columns.js';
import { type Moments, momentsOf } from './moments.js';
import { intervalRanks, rankOf } from './ranks.js';

/** What is known of one target. Chance or ties may leave out any of it, but what is there is exact. */
export interface Surveyed {
  readonly moments?: Moments;
  readonly brackets: readonly Bracket[];
}

/** In standard deviations. A miss costs only the time to rank that target whole. */
const MARGIN = 4.5;
/** A fractile's neighbours are counted from the first sample that ties with it. Allow for so many. */
const TIES = 16;
/** Each look comes after so many times the histories of the one before. */
const GROWTH = 3;
const FIRST_LOOK = 100;
/** Ranking every sample is as quick as sieves with room for this share of them, or as so many sieves. */
const BREAK_EVEN = { share: 0.5, sieves: 16 };
/** Keeps WebAssembly's addresses well within 31 bits. */
const MOST_CAUGHT = 2 ** 27;

/** How far a count with this variance may stray. The constant covers the skew of a small one. */
const leeway = (variance: number) => MARGIN * (Math.sqrt(variance) + 1);

/** The places of a fractile, its interval and its neighbours. */
function spanOf(p: number, neighbours: number, histories: number): Span {
  const [rank, [mild, severe]] = [rankOf(p, histories), intervalRanks(p, histories)];
  return {
    from: Math.max(Math.min(mild, rank - neighbours - TIES) - 1, 0),
    to: Math.min(Math.max(severe, rank + neighbours), histories) - 1,
  };
}

function joined(spans: readonly Span[]): Span[] {
  const apart: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    const last = apart.at(-1);
    if (!last || span.from > last.to) apart.push(span);
    else apart[apart.length - 1] = { from: last.from, to: Math.max(last.to, span.to) };
  }
  return apart;
}

function looksAt(histories: number): number[] {
  const looks = [histories];
  while (looks[0] >= GROWTH * FIRST_LOOK) looks.unshift(Math.ceil(looks[0] / GROWTH));
  return looks;
}

/** At each look, the places that all but surely enclose the span. The count below either end is hypergeometric. */
function sieveFor({ from, to }: Span, looks: readonly number[], histories: number): Sieve {
  const spans = looks.map((seen) => {
    const placeOf = (share: number, side: number) =>
      Math.round(seen * share + side * leeway(seen * share * (1 - share) * (1 - seen / histories)));
    return { from: placeOf(from / histories, -1), to: placeOf(to / histories, 1) };
  });
  const widest = LOOSENESS * Math.max(0, ...spans.slice(0, -1).map((span) => span.to - span.from));
  return { spans, room: Math.max(looks[0], Math.ceil(GROWTH * (widest + leeway(widest)))) };
}

/** Each target's brackets round the fractiles, with so many `neighbours` on each side. Empty where it would not pay. */
export function survey(
  kept: readonly Rows[],
  signs: readonly number[],
  fractiles: readonly number[],
  neighbours: number,
): Surveyed[] {
  const histories = kept.reduce((sum, { count }) => sum + count, 0);
  // The moments are summed about the median.
  const spans = [0.5, ...fractiles].map((p) => spanOf(p, neighbours, histories));
  const looks = looksAt(histories);
  const sieves = joined(spans).map((span) => sieveFor(span, looks, histories));
  const room = sieves.reduce((sum, sieve) => sum + sieve.room, 0);
  const cost = room / histories / BREAK_EVEN.share + sieves.length / BREAK_EVEN.sieves;
  if (!(cost < 1 && room * signs.length <= MOST_CAUGHT)) return [];

  const sweep = new Sweep(kept, signs);
  const catches = sweep.sift(sieves, looks);
  const brackets = signs.map((_, target) =>
    catches.flatMap(({ [target]: caught }) => (caught ? new Bracket(caught, histories) : [])),
  );
  const middles = brackets.map((own) => firstAnswer(own, (bracket) => bracket.at(histories >> 1)));
  const sums = middles.some((middle) => middle !== undefined) ? sweep.sumsAbout(middles.map((m) => m ?? 0)) : [];
  return middles.map((middle, target) => ({
    brackets: brackets[target],
    moments: middle === undefined ? undefined : momentsOf(middle, histories, sums[target].sum, sums[target].squares),
  }));
}
