// The definition of stream 1: a load's intensity as a pure function of seed, history, load and step.
// Twins: shaders/histories/screen/stream.wgsl and kernels/stream.ts. docs/screen.md explains the construction.
import { firstIndex } from '../../math/bisect.js';
import { seedWords, threefryInto } from '../../random/threefry.js';
import { readTail, TAIL_NODES } from '../common/quantile-table.js';
import { SPAN_WORDS } from './chance-tables.js';
import { NO_TABLE, STREAM_VERSION, type StreamLayout, type StreamLoad } from './layout.js';

/** The third word of a counter, which keeps the kinds of draw apart. */
const Draw = { PAGE: 0, BLOCK: 1, CELL: 2, GAP: 3 } as const;
const PAGE_BLOCKS = 16;

/** Four random words, to be read as unsigned. */
type Drawn = ArrayLike<number>;

const byteOf = (word: number, index: number) => (word >>> (8 * (index & 3))) & 0xff;

/** Stands for the intensity of a load that is not acting. Unlike `undefined`, it lets intensities stay unboxed. */
const IDLE = Number.NaN;

export class Stream {
  private readonly key: Int32Array;
  private readonly counter = new Int32Array(4);
  private readonly drawn = new Int32Array(4);
  private readonly tables: Uint32Array;
  private readonly floats: Float32Array;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly layout: StreamLayout,
    seed: number,
  ) {
    this.key = Int32Array.of(...seedWords(seed), 0, STREAM_VERSION);
    this.tables = layout.tables;
    this.floats = new Float32Array(layout.tables.buffer);
    this.bytes = new Uint8Array(layout.tables.buffer);
  }

  /** Every load's intensity, in the model's order. */
  intensitiesAt(history: number, step: number): number[] {
    const { columns, variable, permanent } = this.layout;
    const intensities = new Array<number>(columns).fill(0);
    let actingLow = 0;
    let actingHigh = 0;
    for (let i = 0; i < variable.length; i++) {
      const load = variable[i];
      const lacks = (load.needsLow & ~actingLow) | (load.needsHigh & ~actingHigh);
      const yields = (load.yieldsLow & actingLow) | (load.yieldsHigh & actingHigh);
      const intensity = lacks || yields ? IDLE : this.intensity(load, history, step);
      if (Number.isNaN(intensity)) continue;
      intensities[load.column] = intensity;
      if (i < 32) actingLow |= 1 << i;
      else actingHigh |= 1 << i;
    }
    for (const load of permanent) intensities[load.column] = this.permanentIntensity(load, history);
    return intensities;
  }

  /** The permanent loads' intensities in successive histories, as the kernels take them. */
  permanentIntensities(first: number, count: number): Float32Array<ArrayBuffer> {
    const { permanent } = this.layout;
    return Float32Array.from({ length: count * permanent.length }, (_, i) =>
      this.permanentIntensity(permanent[i % permanent.length], first + Math.floor(i / permanent.length)),
    );
  }

  /** The words last until the next draw. Overridden by tests that need particular ones. */
  protected draw(load: StreamLoad, history: number, index: number, kind: number, turn = 0): Drawn {
    const { counter, key, drawn } = this;
    counter[0] = history;
    counter[1] = index;
    counter[2] = kind;
    counter[3] = turn;
    key[2] = load.nameHash;
    threefryInto(drawn, counter, key);
    return drawn;
  }

  private permanentIntensity(load: StreamLoad, history: number): number {
    const intensity = this.intensity(load, history, 0);
    return Number.isNaN(intensity) ? 0 : intensity;
  }

  private intensity(load: StreamLoad, history: number, step: number): number {
    const table = load.seasonal ? this.tables[load.quantiles + this.bytes[4 * load.calendar + step]] : load.quantiles;
    const cell = load.gapSteps ? this.lastRenewal(load, history, step) : Math.floor(step / load.cellSteps);
    return table === NO_TABLE ? IDLE : this.pulse(load, history, cell, table);
  }

  /** A cell's intensity, from this table of quantiles. */
  private pulse(load: StreamLoad, history: number, cell: number, table: number): number {
    const block = Math.floor(cell / load.blockCells);
    const page = this.draw(load, history, Math.floor(block / PAGE_BLOCKS), Draw.PAGE);
    const head = byteOf(page[(block % PAGE_BLOCKS) >> 2], block);
    if (head >= load.loadedHeads) return IDLE;

    const blockWords = this.draw(load, history, block, Draw.BLOCK);
    const position = cell % load.blockCells;
    const topByte = byteOf(blockWords[position >> 2], position);
    // The lead is the last cell whose entry the word reaches, so two entries tell on which side of it this one lies.
    const leadWord = blockWords[3] >>> 0;
    const entry = load.leads + head * load.blockCells + position;
    const isAfter = leadWord < this.tables[entry];
    const isBefore = position + 1 < load.blockCells && leadWord >= this.tables[entry + 1];
    const span = load.spans + (3 * head + (isBefore ? 0 : isAfter ? 2 : 1)) * SPAN_WORDS;

    const cellWords = this.draw(load, history, cell, Draw.CELL);
    const whole = (topByte << 23) | (cellWords[0] >>> 9);
    const fine = cellWords[1] >>> 0;
    const flips = cellWords[2];
    const loadedBelow = this.tables[span];
    if (whole >= loadedBelow) return IDLE;

    // The rank and its complement are each built up from their own end, so that both tails keep their digits.
    const width = this.floats[span + 2] / loadedBelow;
    const fraction = (fine + 0.5) / 2 ** 32;
    const rank = this.floats[span + 1] + width * (whole + fraction);
    const rest = this.floats[span + 3] + width * (loadedBelow - 1 - whole + (1 - fraction));
    const sign = load.reversible && flips & 1 ? -1 : 1;
    const isLow = load.folded ? (flips & 2) !== 0 : rest < rank;
    const tail = load.folded ? rank / 2 : Math.min(rank, rest);
    return sign * readTail(this.floats, table + (isLow ? TAIL_NODES : 0), tail);
  }

  /** The last step, at or before this one, that starts an interval. Each stretch draws its gaps back from its end. */
  private lastRenewal(load: StreamLoad, history: number, step: number): number {
    for (let stretch = Math.floor(step / load.gapSteps); stretch >= 0; stretch--) {
      const from = stretch * load.gapSteps;
      for (let start = from + load.gapSteps, k = 0; start >= from; k++) {
        const word = this.draw(load, history, stretch, Draw.GAP, k)[0] >>> 0;
        start -= 1 + firstIndex(load.gapSteps, (gap) => word >= this.tables[load.gaps + gap]);
        if (start >= from && start <= step) return start;
      }
    }
    return 0;
  }
}
