import type { Engine } from '../device/platform.js';
import type { Range, Tally } from './plan.js';

/** Evaluates samples of one density somewhere. Every backend draws the same samples. */
export interface Sampler {
  readonly engine: Engine;
  /** The most samples to ask for in one call, and how many calls to keep under way. */
  readonly batch: number;
  readonly depth: number;
  tally(range: Range): Promise<Tally>;
  /** The limit state at each sample, with NaN outside its domain. */
  values(range: Range): Promise<ArrayLike<number>>;
  close(): void;
}

export function* piecesOf({ first, count }: Range, size: number): Generator<Range> {
  for (let done = 0; done < count; done += size) yield { first: first + done, count: Math.min(size, count - done) };
}
