import { inOrder } from '../../src/base/in-order.js';
import type { Backend, Counter } from '../../src/histories/backend.js';
import type { HistoryRange } from '../../src/histories/common/batch.js';
import { isCompact, type Keeping } from './keeping.js';
import { cutAt, type Part, type SourceControl } from './part.js';

export interface RangeControl extends SourceControl {
  /** Fixes the batch size, up to the backend's capacity. Otherwise it follows the measured speed. */
  readonly batchSize?: number;
}

/** Far below the 2 s after which Windows resets a GPU, and short enough for a lively progress bar. */
const BATCH_SECONDS = 0.15;
const FIRST_BATCH = 16;
const MOST_GROWTH = 4;
/** A histogram on the device is read back this often, which bounds what an interrupted run loses. */
const DRAIN_SECONDS = 5;

/** Feeds ranges of histories to a backend in batches. After a failure or an abort, close the backend. */
export class Runner {
  private batchSize = FIRST_BATCH;
  private counter?: Counter;

  constructor(readonly backend: Backend) {}

  /** The range in order. Given a keeping, always with the same bins, the device may count what is not to be kept. */
  async *parts(range: HistoryRange, keeping: Keeping | undefined, control: RangeControl): AsyncGenerator<Part> {
    const { backend } = this;
    const { engine } = backend;
    const bins = keeping?.bins;
    if (bins && isCompact(bins)) this.counter ??= await backend.counter?.(bins);
    const counter = bins && this.counter;

    let [read, rest] = cutAt(range, counter ? keeping.keptHistories : Infinity);
    for await (const batch of this.batches(this.split(read, control), control, (part) => backend.run(part))) {
      control.onHistories?.(batch.count);
      yield { ...batch, engine };
    }
    while (counter && rest.count > 0) {
      const [ranges, first] = [this.split(rest, control, performance.now() + 1000 * DRAIN_SECONDS), rest.first];
      for await (const count of this.batches(ranges, control, (part) => counter.count(part).then(() => part.count))) {
        control.onHistories?.(count);
        [, rest] = cutAt(rest, rest.first + count);
      }
      yield { first, count: rest.first - first, engine, bins, occupied: await counter.drain() };
    }
  }

  private batches<T>(ranges: Iterable<HistoryRange>, control: RangeControl, run: (part: HistoryRange) => Promise<T>) {
    const timed = async (part: HistoryRange) => {
      const started = performance.now();
      const result = await run(part);
      const seconds = (performance.now() - started) / 1000 / this.backend.queue;
      const fitting = Math.ceil((part.count * BATCH_SECONDS) / seconds);
      if (part.count >= this.batchSize || fitting < part.count)
        this.batchSize = Math.min(fitting, MOST_GROWTH * part.count);
      return result;
    };
    return inOrder(ranges, this.backend.depth, timed, control.signal);
  }

  private *split(
    { first, count }: HistoryRange,
    { batchSize }: RangeControl,
    deadline = Infinity,
  ): Generator<HistoryRange> {
    const { capacity, depth, engine, fewest = 1 } = this.backend;
    for (let done = 0; done < count && (done === 0 || performance.now() < deadline); ) {
      const left = count - done;
      // Smaller batches toward the end let the threads finish together.
      const fair = engine.backend === 'cpu' ? Math.ceil(left / depth) : left;
      const size = Math.min(batchSize ?? Math.min(Math.max(this.batchSize, fewest), fair), capacity, left);
      yield { first: first + done, count: size };
      done += size;
    }
  }
}
