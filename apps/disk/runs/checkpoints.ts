// A source that takes what it can from a shelf, and shelves the rest as it is computed.
import type { Keeping } from '../../../host/runs/index.js';
import {
  cutAt,
  type HistorySource,
  isCounts,
  Packer,
  type Part,
  type SourceControl,
} from '../../../host/runs/index.js';
import type { HistoryRange } from '../../../src/histories/common/batch.js';
import type { Bins } from '../../../src/histories/histogram.js';
import type { Shelf, Stretch } from './shelf.js';

export interface CheckpointHooks {
  /** Histories from this one on are computed even if they are stored. */
  readonly recomputeFrom?: number;
  readonly beforeSave?: () => Promise<void>;
  /** Sees each stored part before it is used. */
  readonly onRestore?: (part: Part) => void;
  /** Hears how many histories were restored, when computing first starts or the source closes. */
  readonly onResume?: (histories: number) => void;
}

/** Saves start half a second apart, and thin out so that a long run neither slows nor fills its folder with files. */
const SAVES = { soonestMs: 500, latestMs: 60_000, shareOfRun: 0.05, timesLastSave: 20 };
const MOST_UNSAVED_BYTES = 32 * 2 ** 20;
/** A file of counts is rewritten as it grows, up to this share of the run so far. Few files then hold any run. */
const COUNTS_SHARE = 0.3;

export class Checkpoints implements HistorySource {
  private readonly started = performance.now();
  private nextSave = this.started + SAVES.soonestMs;
  private histories = 0;
  /** Held back from the progress report until computing starts, so as not to pass for speed. */
  private restored = 0;
  private hasResumed = false;

  constructor(
    private readonly shelf: Shelf,
    private readonly source: HistorySource,
    private readonly hooks: CheckpointHooks = {},
  ) {}

  async *parts(range: HistoryRange, keeping: Keeping, control: SourceControl): AsyncGenerator<Part> {
    const [restorable, again] = cutAt(range, this.hooks.recomputeFrom ?? Infinity);
    const stretches: Stretch[] = [...this.shelf.survey(restorable, keeping), again];
    for (const stretch of stretches) {
      control.signal?.throwIfAborted();
      if (stretch.entry) {
        const part = await this.shelf.read(stretch.entry, stretch, keeping);
        this.hooks.onRestore?.(part);
        this.restored += part.count;
        this.histories += part.count;
        yield part;
        continue;
      }
      const [kept, counted] = cutAt(stretch, keeping.keptHistories);
      if (kept.count > 0) yield* this.compute(kept, undefined, keeping, control);
      if (counted.count > 0) yield* this.compute(counted, keeping.bins, keeping, control);
    }
  }

  async storedBins(): Promise<Bins | undefined> {
    return (await this.shelf.bins()) ?? this.source.storedBins?.();
  }

  close(): void | Promise<void> {
    this.announce();
    return this.source.close();
  }

  private announce(): void {
    if (!this.hasResumed && this.restored > 0) this.hooks.onResume?.(this.restored);
    this.hasResumed = true;
  }

  /** Stores the range as counts if there are bins, and otherwise as samples. */
  private async *compute(range: HistoryRange, bins: Bins | undefined, keeping: Keeping, control: SourceControl) {
    this.announce();
    const onHistories = (count: number) => {
      control.onHistories?.(this.restored + count);
      this.restored = 0;
    };
    let packer = new Packer(range.first, bins);
    let unsaved = false;
    const save = async () => {
      if (!unsaved) return;
      unsaved = false;
      await this.save(packer, keeping);
      if (!bins || packer.count > COUNTS_SHARE * this.histories) packer = new Packer(packer.first + packer.count, bins);
    };
    try {
      for await (const part of this.source.parts(range, keeping, { ...control, onHistories })) {
        yield part;
        packer.add(isCounts(part) ? part : { ...part, contributions: new Float32Array() });
        this.histories += part.count;
        unsaved = true;
        if (performance.now() >= this.nextSave || packer.sampleBytes > MOST_UNSAVED_BYTES) await save();
      }
      await save();
    } finally {
      // Whatever stopped the run is the error to report.
      await save().catch(() => {});
    }
  }

  private async save(packer: Packer, keeping: Keeping): Promise<void> {
    const before = performance.now();
    await this.hooks.beforeSave?.();
    if (!this.shelf.survey(packer, keeping).every(({ entry }) => entry)) await this.shelf.save(packer.packed());
    const now = performance.now();
    const usual = Math.min(Math.max(SAVES.soonestMs, SAVES.shareOfRun * (now - this.started)), SAVES.latestMs);
    this.nextSave = now + Math.max(usual, SAVES.timesLastSave * (now - before));
  }
}
