// The definition of stream 1: a load's intensity as a pure function of seed, history, load and step.
// Twins: shaders/histories/screen/stream.wgsl and kernels/stream.ts. docs/screen.md explains the construction.
import { firstIndex } from '../../bisect.js';
import { seedWords, threefry, type Words } from '../../random/threefry.js';
import { readTail, TAIL_NODES } from '../quantile-table.js';
import { SPAN_WORDS } from './chance-tables.js';
import { NO_TABLE, STREAM_VERSION, type StreamLayout, type StreamLoad } from './layout.js';

/** The third word of a counter, which keeps the kinds of draw apart. */
const Draw = { PAGE: 0, BLOCK: 1, CELL: 2, GAP: 3 } as const;
const PAGE_BLOCKS = 16;

const byteOf = (words: Words, index: number) => (words[index >> 2] >>> (8 * (index & 3))) & 0xff;

/** A loaded cell's place in its intensity's distribution. */
interface Pulse {
  /** The chance of a value further out, at most one half. */
  readonly tail: number;
  readonly low: boolean;
  readonly sign: number;
}

export class Stream {
  private readonly seed: readonly [number, number];
  private readonly tables: Uint32Array;
  private readonly floats: Float32Array;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly layout: StreamLayout,
    seed: number,
  ) {
    this.seed = seedWords(seed);
    this.tables = layout.tables;
    this.floats = new Float32Array(layout.tables.buffer);
    this.bytes = new Uint8Array(layout.tables.buffer);
  }

  /** Every load's intensity, in the model's order. */
  intensitiesAt(history: number, step: number): number[] {
    const intensities = new Array<number>(this.layout.columns).fill(0);
    const acting = [0, 0];
    this.layout.variable.forEach((load, i) => {
      const lacks = (load.needsLow & ~acting[0]) | (load.needsHigh & ~acting[1]);
      const yields = (load.yieldsLow & acting[0]) | (load.yieldsHigh & acting[1]);
      const intensity = lacks || yields ? undefined : this.intensity(load, history, step);
      if (intensity === undefined) return;
      intensities[load.column] = intensity;
      acting[i >> 5] |= 1 << i;
    });
    for (const load of this.layout.permanent) intensities[load.column] = this.intensity(load, history, 0) ?? 0;
    return intensities;
  }

  /** The permanent loads' intensities in successive histories, as the kernels take them. */
  permanentIntensities(first: number, count: number): Float32Array<ArrayBuffer> {
    const { permanent } = this.layout;
    return Float32Array.from(
      { length: count * permanent.length },
      (_, i) => this.intensity(permanent[i % permanent.length], first + Math.floor(i / permanent.length), 0) ?? 0,
    );
  }

  /** Overridden by tests that need particular words. */
  protected draw(load: StreamLoad, counter: Words): Words {
    return threefry(counter, [this.seed[0], this.seed[1], load.nameHash, STREAM_VERSION]);
  }

  private intensity(load: StreamLoad, history: number, step: number): number | undefined {
    const table = load.seasonal ? this.tables[load.quantiles + this.bytes[4 * load.calendar + step]] : load.quantiles;
    const cell = load.gapSteps ? this.lastRenewal(load, history, step) : Math.floor(step / load.cellSteps);
    const pulse = table === NO_TABLE ? undefined : this.pulse(load, history, cell);
    return pulse && pulse.sign * readTail(this.floats, table + (pulse.low ? TAIL_NODES : 0), pulse.tail);
  }

  private pulse(load: StreamLoad, history: number, cell: number): Pulse | undefined {
    const block = Math.floor(cell / load.blockCells);
    const page = this.draw(load, [history, Math.floor(block / PAGE_BLOCKS), Draw.PAGE, 0]);
    const head = byteOf(page, block % PAGE_BLOCKS);
    if (head >= load.loadedHeads) return undefined;

    const blockWords = this.draw(load, [history, block, Draw.BLOCK, 0]);
    const leads = load.leads + head * load.blockCells;
    const lead = firstIndex(load.blockCells, (j) => blockWords[3] < this.tables[leads + j]) - 1;
    const position = cell % load.blockCells;
    const span = load.spans + (3 * head + 1 + Math.sign(position - lead)) * SPAN_WORDS;

    const [coarse, fine, flips] = this.draw(load, [history, cell, Draw.CELL, 0]);
    const whole = (byteOf(blockWords, position) << 23) | (coarse >>> 9);
    const loadedBelow = this.tables[span];
    if (whole >= loadedBelow) return undefined;

    // The rank and its complement are each built up from their own end, so that both tails keep their digits.
    const width = this.floats[span + 2] / loadedBelow;
    const fraction = (fine + 0.5) / 2 ** 32;
    const rank = this.floats[span + 1] + width * (whole + fraction);
    const rest = this.floats[span + 3] + width * (loadedBelow - 1 - whole + (1 - fraction));
    const sign = load.reversible && flips & 1 ? -1 : 1;
    if (load.folded) return { tail: rank / 2, low: (flips & 2) !== 0, sign };
    return { tail: Math.min(rank, rest), low: rest < rank, sign };
  }

  /** The last step, at or before this one, that starts an interval. Each stretch draws its gaps back from its end. */
  private lastRenewal(load: StreamLoad, history: number, step: number): number {
    for (let stretch = Math.floor(step / load.gapSteps); stretch >= 0; stretch--) {
      const from = stretch * load.gapSteps;
      for (let start = from + load.gapSteps, k = 0; start >= from; k++) {
        const [word] = this.draw(load, [history, stretch, Draw.GAP, k]);
        start -= 1 + firstIndex(load.gapSteps, (gap) => word >= this.tables[load.gaps + gap]);
        if (start >= from && start <= step) return start;
      }
    }
    return 0;
  }
}
