import { inOrder } from '../base/in-order.js';
import { Failover } from '../device/failover.js';
import type { DeviceControl } from '../device/platform.js';
import { addTally, emptyTally, type Range } from './plan.js';
import { piecesOf, type Sampler } from './sampler.js';

// A range cut for the GPU is far too long for one thread, so these two cut it again where they must.

async function tallyOn(sampler: Sampler, range: Range) {
  if (range.count <= sampler.batch) return sampler.tally(range);
  const total = emptyTally();
  for await (const part of inOrder(piecesOf(range, sampler.batch), sampler.depth, (piece) => sampler.tally(piece)))
    addTally(total, part);
  return total;
}

async function valuesOn(sampler: Sampler, range: Range) {
  if (range.count <= sampler.batch) return sampler.values(range);
  const all = new Float64Array(range.count);
  let at = 0;
  for await (const part of inOrder(piecesOf(range, sampler.batch), sampler.depth, (piece) => sampler.values(piece))) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** A GPU's sampler, whose samples the CPU takes over if it fails. */
export function failoverSampler(onGpu: Sampler, openCpu: () => Sampler, control: DeviceControl): Sampler {
  const failover = new Failover(onGpu, openCpu, control);
  return {
    get engine() {
      return failover.engine;
    },
    get batch() {
      return failover.current.batch;
    },
    get depth() {
      return failover.current.depth;
    },
    tally: (range) => failover.call((sampler) => tallyOn(sampler, range)),
    values: (range) => failover.call((sampler) => valuesOn(sampler, range)),
    close: () => failover.close(),
  };
}
