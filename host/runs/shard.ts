import { InputError } from '../../src/base/errors.js';
import type { HistoryRange } from '../../src/histories/common/batch.js';
import { between } from './part.js';

/** One of `count` nearly equal shares of a run's histories. `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE_RUN: Shard = { index: 1, count: 1 };
export const MOST_SHARDS = 1_000_000;

export const shardName = ({ index, count }: Shard): string => `${index}/${count}`;

export function shardRange(histories: number, { index, count }: Shard = WHOLE_RUN): HistoryRange {
  if (count > histories)
    throw new InputError(`${histories} histories cannot fill ${count} shards; give more histories or fewer shards`);
  return between(Math.floor(((index - 1) * histories) / count), Math.floor((index * histories) / count));
}
