// The moments and a few fractiles of every target, from two passes over the kept batches. The first histories show
// roughly where each fractile lies, and only the severities round it are ranked (after Floyd and Rivest's selection).
import { type Sieve, Sweep } from '../../src/histories/sweep/machine.js';
import { Bracket, firstAnswer } from './bracket.js';
import { columnsOf, type Rows } from './columns.js';
import { type Moments, momentsOf } from './moments.js';
import { Ranking } from './ranking.js';
import { intervalRanks, rankOf } from './ranks.js';

/** What is known of one target. Chance or ties may leave out any of it, but what is there is exact. */
export interface Surveyed {
  readonly moments?: Moments;
  readonly brackets: readonly Bracket[];
}

/** Places in order of severity, both inclusive. */
interface Span {
  readonly from: number;
  readonly to: number;
}

/** In standard deviations. A miss costs only the time to rank that target whole. */
const MARGIN = 4;
/** A fractile's neighbours are counted from the first sample that ties with it. Allow for so many. */
const TIES = 16;
/** Beyond this share of the samples, ranking them all is as quick. It also bounds the memory. */
const MOST_SHARE = 0.6;
/** Keeps WebAssembly's addresses well within 31 bits. */
const MOST_CAUGHT = 2 ** 27;

/** Balances the cost of ranking the pilot against that of the wider brackets that a smaller one gives. */
const pilotSize = (histories: number) => Math.min(histories, Math.ceil(1.5 * histories ** (2 / 3)));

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

/** The places in the pilot that all but surely enclose a span. One beyond its ends stands for no bound. */
function inPilot({ from, to }: Span, histories: number): Span {
  const pilot = pilotSize(histories);
  const placeOf = (share: number, side: number) =>
    Math.round(pilot * share + side * leeway(pilot * share * (1 - share)));
  return { from: Math.max(placeOf(from / histories, -1), -1), to: Math.min(placeOf(to / histories, 1), pilot) };
}

/** Joins the spans that the pilot cannot tell apart, so that no sample is caught twice. */
function joined(spans: readonly Span[], histories: number): Span[] {
  const apart: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    const last = apart.at(-1);
    if (!last || inPilot(span, histories).from > inPilot(last, histories).to) apart.push(span);
    else apart[apart.length - 1] = { from: last.from, to: Math.max(last.to, span.to) };
  }
  return apart;
}

/** The sieves for these spans, or none where they would catch too much. */
function sievesFor(
  kept: readonly Rows[],
  signs: readonly number[],
  spans: readonly Span[],
  histories: number,
): Sieve[] {
  const pilot = pilotSize(histories);
  const enclosing = spans.map((span) => inPilot(span, histories));
  const rooms = enclosing.map(({ from, to }) => Math.ceil(((to - from + leeway(to - from)) * histories) / pilot));
  const room = rooms.reduce((sum, each) => sum + each);
  if (!(room <= MOST_SHARE * histories && room * signs.length <= MOST_CAUGHT)) return [];

  const pilotOf = columnsOf(kept, signs, pilot);
  const bounds = signs.map((_, target) => {
    const ranking = new Ranking(pilotOf(target));
    const at = (place: number) => (place < 0 ? -Infinity : place < pilot ? ranking.at(place) : Infinity);
    return enclosing.map(({ from, to }) => [at(from), at(to)] as const);
  });
  return spans.map((span, k) => ({ ...span, room: rooms[k], bounds: bounds.map((own) => own[k]) }));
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
  const sieves = sievesFor(kept, signs, joined(spans, histories), histories);
  if (sieves.length === 0) return [];

  const sweep = new Sweep(kept, signs);
  const catches = sweep.sift(sieves);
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
