// Deals a range of histories to several runners, each as fast as it takes them, and puts their parts back in order.

import { abortable } from '../../src/base/in-order.js';
import type { HistoryRange } from '../../src/histories/common/batch.js';
import { sum } from '../../src/math/vector.js';
import type { Keeping } from './keeping.js';
import { cutAt, endOf, isCounts, type Part } from './part.js';
import type { Runner } from './runner.js';

/** Gives a share's parts in order, and may stop short if it takes the runner off the list. */
export type Attempt = (runner: Runner, share: HistoryRange, signal: AbortSignal) => AsyncIterable<Part>;

/** A share ends with an idle device, and a counted one with reading a histogram back, so neither may be brief. */
const SHARE_SECONDS = { kept: 1, counted: 4 };
const FIRST_SHARE = 16;
const MOST_GROWTH = 8;
/** No share starts while this much waits for an earlier one, or for the reader. */
const MOST_WAITING_BYTES = 128 * 2 ** 20;

const bytesOf = (part: Part) =>
  isCounts(part) ? part.occupied.byteLength : 2 * part.values.byteLength + part.contributions.byteLength;

export class Sharing {
  /** Each runner's last share, and its histories a second. */
  private readonly paces = new Map<Runner, { count: number; rate: number; bytes: number }>();

  /** The list may change while a range is under way. */
  constructor(private readonly runners: readonly Runner[]) {}

  async *parts(range: HistoryRange, keeping: Keeping | undefined, signal: AbortSignal | undefined, attempt: Attempt) {
    const unclaimed = [range];
    const waiting = new Map<number, Part>();
    const busy = new Set<Runner>();
    const ending = new AbortController();
    let next = range.first;
    let wake = () => {};

    const work = async (runner: Runner, share: HistoryRange) => {
      const started = performance.now();
      let [rest, bytes] = [share, 0];
      for await (const part of attempt(runner, share, ending.signal)) {
        waiting.set(part.first, part);
        [, rest] = cutAt(rest, endOf(part));
        bytes += isCounts(part) ? 0 : bytesOf(part);
        wake();
      }
      const seconds = Math.max(performance.now() - started, 1) / 1000;
      this.paces.set(runner, { count: share.count, rate: share.count / seconds, bytes });
      if (rest.count > 0) unclaimed.push(rest);
      unclaimed.sort((a, b) => a.first - b.first);
      busy.delete(runner);
      deal();
    };

    const deal = () => {
      const isFull = sum([...waiting.values()].map(bytesOf)) > MOST_WAITING_BYTES;
      for (const runner of this.runners.filter((each) => !busy.has(each))) {
        const [first] = unclaimed;
        if (!first || ending.signal.aborted || (isFull && first.first !== next)) return;
        const isCounted = keeping?.bins !== undefined && first.first >= keeping.keptHistories;
        const size = this.sizeFor(runner, sum(unclaimed.map(({ count }) => count)), isCounted);
        const [share, rest] = cutAt(first, first.first + size);
        unclaimed.splice(0, 1, ...(rest.count > 0 ? [rest] : []));
        busy.add(runner);
        work(runner, share).catch((error) => ending.abort(error));
      }
    };

    const end = () => ending.abort(signal?.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', end);
    try {
      while (next < endOf(range)) {
        ending.signal.throwIfAborted();
        deal();
        const part = waiting.get(next);
        if (part) {
          waiting.delete(next);
          next = endOf(part);
          yield part;
        } else await abortable(new Promise<void>((resolve) => (wake = resolve)), ending.signal);
      }
    } finally {
      signal?.removeEventListener('abort', end);
      end();
    }
  }

  private sizeFor(runner: Runner, left: number, isCounted: boolean): number {
    const pace = this.paces.get(runner);
    if (!pace) return FIRST_SHARE;
    const { count, rate, bytes } = pace;
    const together = sum(this.runners.map((each) => this.paces.get(each)?.rate ?? 0));
    // Toward the end each takes only its part of what is left, so that they finish together.
    const seconds = Math.min(SHARE_SECONDS[isCounted ? 'counted' : 'kept'], left / together);
    const fitting = (count * MOST_WAITING_BYTES) / bytes;
    return Math.ceil(Math.max(FIRST_SHARE, Math.min(rate * seconds, MOST_GROWTH * count, fitting)));
  }
}
