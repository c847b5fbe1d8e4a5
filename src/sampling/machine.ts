// Drives the WebAssembly kernels of one plan on this thread. Their specification is draw.ts.
import kernelBytes from '../../build/sampling.wasm';
import { BLOCK } from './kernels/contract.js';
import { keyFor, Purpose } from './normals.js';
import { mixtureConstants, type Range, type SamplingPlan, type Tally } from './plan.js';
import { programFor } from './program.js';

/** The exports of kernels/index.ts. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  firstFreeAddress(): number;
  setKey(...key: readonly number[]): void;
  draw(sample: number, u: number, dimension: number, weights: number, mixture: number, components: number): void;
  correlate(u: number, dimension: number, factor: number): void;
  execute(program: number, instructions: number): void;
  tally(totals: number, values: number, weights: number, count: number, countsSurvival: boolean): void;
}

const PAGE = 2 ** 16;
const CACHE_LINE = 64;
const TOTALS = 7;

/** The function that copies an array into fresh memory, and gives its address. */
function placer({ memory, firstFreeAddress }: Kernels): (data: Float64Array | Uint32Array) => number {
  let end = firstFreeAddress();
  return ({ buffer, byteOffset, byteLength }) => {
    const address = Math.ceil(end / CACHE_LINE) * CACHE_LINE;
    end = address + byteLength;
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE));
    new Uint8Array(memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  };
}

function packedMixture(plan: SamplingPlan): Float64Array {
  const constants = mixtureConstants(plan);
  return Float64Array.from(
    plan.mixture.flatMap(({ centre, spread }, k) => [constants[k].lastWord, spread, constants[k].logHeight, ...centre]),
  );
}

/** The function that tallies a range of samples. Given `values`, it also writes the limit state at each there. */
export function samplingMachine(plan: SamplingPlan): (range: Range, values?: Float64Array) => Tally {
  const { dimension, countsSurvival } = plan;
  const kernels = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes)).exports as unknown as Kernels;
  const place = placer(kernels);
  const row = (filledWith: number) => place(new Float64Array(BLOCK).fill(filledWith));
  const u = place(new Float64Array(BLOCK * dimension));
  const weightRow = row(1);
  const { instructions, result } = programFor(plan, { coordinate: (i) => u + 8 * BLOCK * i, row, table: place });
  const program = place(Uint32Array.from(instructions.flat()));
  const mixture = place(packedMixture(plan));
  const factor = plan.factor && place(Float64Array.from(plan.factor.flat()));
  const totalsAt = place(new Float64Array(TOTALS));
  // Growing the memory would detach these views, so they come last.
  const totals = new Float64Array(kernels.memory.buffer, totalsAt, TOTALS);
  const results = new Float64Array(kernels.memory.buffer, result, BLOCK);
  kernels.setKey(...keyFor(plan.seed, Purpose.samples));

  return ({ first, count }, kept) => {
    totals.fill(0);
    for (let done = 0; done < count; done += BLOCK) {
      const size = Math.min(BLOCK, count - done);
      kernels.draw(first + done, u, dimension, weightRow, mixture, plan.mixture.length);
      if (factor) kernels.correlate(u, dimension, factor);
      kernels.execute(program, instructions.length);
      kernels.tally(totalsAt, result, weightRow, size, countsSurvival);
      kept?.set(results.subarray(0, size), done);
    }
    const [hits, weights, squares, outside, outsideWeights, values, valueSquares] = totals;
    return { samples: count, hits, weights, squares, outside, outsideWeights, values, valueSquares };
  };
}
