import type { Backend, Batch, Counter, HistoryRange } from '../../src/engine/backend.js';
import { inOrder } from '../../src/in-order.js';
import type { Tally } from './tally.js';

export interface RangeControl {
  readonly signal?: AbortSignal;
  /** Called with the number of histories in each batch as it finishes. */
  readonly onHistories?: (count: number) => void;
  /** Sees every batch, in order. The run waits for it. */
  readonly onBatch?: (batch: Batch) => void | Promise<void>;
  /** Fixes the batch size, up to the backend's capacity. Otherwise it follows the measured speed. */
  readonly batchSize?: number;
}

/** Far below the 2 s after which Windows resets a GPU, and short enough for a lively progress bar. */
const BATCH_SECONDS = 0.15;
const FIRST_BATCH = 16;
const MOST_GROWTH = 4;

/** Feeds ranges of histories to a backend in batches. After a failure or an abort, close the backend. */
export class Runner {
  private batchSize = FIRST_BATCH;
  private counter?: Counter;

  constructor(readonly backend: Backend) {}

  /** Adds the range's histories to the tally. Every tally with a histogram must have the same bins. */
  async run(range: HistoryRange, tally: Tally, control: RangeControl = {}): Promise<void> {
    const { bins, keptHistories } = tally.keeping;
    if (bins && !control.onBatch) this.counter ??= await this.backend.counter?.(bins);
    const counter = bins && !control.onBatch ? this.counter : undefined;

    const readCount = counter ? Math.min(range.count, Math.max(0, keptHistories - range.first)) : range.count;
    for await (const batch of this.batches({ ...range, count: readCount }, control, (part) => this.backend.run(part))) {
      tally.add(batch);
      await control.onBatch?.(batch);
      control.onHistories?.(batch.count);
    }

    if (!counter || readCount === range.count) return;
    const rest = { first: range.first + readCount, count: range.count - readCount };
    for await (const count of this.batches(rest, control, (part) => counter.count(part).then(() => part.count))) {
      control.onHistories?.(count);
    }
    tally.addCounted(rest, await counter.drain());
  }

  private batches<T>(range: HistoryRange, control: RangeControl, run: (part: HistoryRange) => Promise<T>) {
    const timed = async (part: HistoryRange) => {
      const started = performance.now();
      const result = await run(part);
      // About half of the wait is spent behind another batch.
      const seconds = (performance.now() - started) / 2000;
      const fitting = Math.ceil((part.count * BATCH_SECONDS) / seconds);
      if (part.count >= this.batchSize || fitting < part.count)
        this.batchSize = Math.min(fitting, MOST_GROWTH * part.count);
      return result;
    };
    return inOrder(this.split(range, control.batchSize), this.backend.depth, timed, control.signal);
  }

  private *split({ first, count }: HistoryRange, fixedSize?: number): Generator<HistoryRange> {
    const { capacity, depth, engine } = this.backend;
    for (let done = 0; done < count; ) {
      const left = count - done;
      // Smaller batches toward the end let the threads finish together.
      const fair = engine.backend === 'cpu' ? Math.ceil(left / depth) : left;
      const size = Math.min(fixedSize ?? Math.min(this.batchSize, fair), capacity, left);
      yield { first: first + done, count: size };
      done += size;
    }
  }
}
