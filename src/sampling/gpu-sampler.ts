import { AnalysisError } from '../base/errors.js';
import { dispatch, type Gpu, Usage } from '../device/gpu.js';
import type { Vector } from '../math/vector.js';
import { seedWords } from '../random/threefry.js';
import { keyFor, Purpose } from './normals.js';
import { emptyTally, mixtureConstants, type Range, type SamplingPlan, type Tally } from './plan.js';
import { piecesOf, type Sampler } from './sampler.js';
import { FOLDED, foldWgsl, groupsOf, samplerWgsl } from './wgsl.js';

/** Of struct Tally in tally.wgsl. */
const TALLY_WORDS = 8;
const MAX_THREADS = 2 ** 16;
/** The most points that are handed to the device at once. */
const MAX_GIVEN = 2 ** 11;
/** Half of the loop turns after which llvmpipe silently stops a thread. */
const LOOP_ALLOWANCE = 2 ** 15;
/** Arithmetic operations in one submission: some tens of milliseconds on the slowest device of each kind. */
const OPERATIONS = { software: 2 ** 30, hardware: 2 ** 32 };
/** Submissions under way. A fast card finishes one in much less time than its answer takes to come back. */
const DEPTH = { software: 3, hardware: 16 };

type Kernel = readonly [GPUComputePipeline, GPUBindGroup];

export interface GpuSampler extends Sampler {
  /** The limit state at points of standard space, as the device has it. */
  valuesAt(points: readonly Vector[]): Promise<Float32Array>;
}

function packedMixture(plan: SamplingPlan): Float32Array<ArrayBuffer> {
  const stride = 4 * groupsOf(plan) + 4;
  const floats = new Float32Array(stride * Math.max(1, plan.mixture.length));
  const words = new Uint32Array(floats.buffer);
  for (const [k, { lastWord, logHeight }] of mixtureConstants(plan).entries()) {
    floats.set(plan.mixture[k].centre, k * stride);
    floats.set([plan.mixture[k].spread, logHeight], (k + 1) * stride - 4);
    words[(k + 1) * stride - 2] = lastWord;
  }
  return floats;
}

/** Each column of a block holds a row of L, so that a row vector times the block is L u. */
function packedFactor(plan: SamplingPlan): Float32Array<ArrayBuffer> {
  const groups = plan.factor ? groupsOf(plan) : 1;
  const floats = new Float32Array(16 * groups * groups);
  for (const [i, row] of plan.factor?.entries() ?? []) {
    for (const [j, entry] of row.entries()) floats[16 * ((i >> 2) * groups + (j >> 2)) + 4 * (i & 3) + (j & 3)] = entry;
  }
  return floats;
}

function packedTables({ tables }: SamplingPlan): Float32Array<ArrayBuffer> {
  return new Float32Array(tables.flatMap((table) => [...(table ?? [])]));
}

function totalOf(tallies: ArrayBuffer): Tally {
  const [words, floats] = [new Uint32Array(tallies), new Float32Array(tallies)];
  const total = emptyTally();
  for (let at = 0; at < words.length; at += TALLY_WORDS) {
    total.samples += words[at];
    total.hits += words[at + 1];
    total.outside += words[at + 2];
    total.weights += floats[at + 3];
    total.squares += floats[at + 4];
    total.outsideWeights += floats[at + 5];
    total.values += floats[at + 6];
    total.valueSquares += floats[at + 7];
  }
  return total;
}

/** From tallies of one sample each. */
function valuesOf(tallies: ArrayBuffer): Float32Array {
  const [words, floats] = [new Uint32Array(tallies), new Float32Array(tallies)];
  const values = new Float32Array(words.length / TALLY_WORDS);
  for (let i = 0, at = 0; i < values.length; i++, at += TALLY_WORDS) {
    values[i] = words[at + 2] ? Number.NaN : floats[at + 6];
  }
  return values;
}

/** Takes the device over: closing the sampler closes it. */
export async function gpuSampler(gpu: Gpu, plan: SamplingPlan): Promise<GpuSampler> {
  const groups = groupsOf(plan);
  const uniforms = gpu.buffer(32, Usage.UNIFORM);
  const tallies = gpu.buffer(4 * TALLY_WORDS * MAX_THREADS);
  const folded = gpu.buffer(4 * TALLY_WORDS * FOLDED);
  const given = gpu.buffer(16 * groups * MAX_GIVEN);
  const data = [packedMixture(plan), packedFactor(plan), packedTables(plan)].map((floats) => gpu.buffer(floats));
  const kernel = async (label: string, code: string, buffers: GPUBuffer[]): Promise<Kernel> => {
    const pipeline = await gpu.pipeline(label, code);
    return [pipeline, gpu.bind(pipeline, buffers)];
  };
  const buffers = [uniforms, tallies, ...data, given];
  const [drawing, folding] = await Promise.all([
    kernel('limit state', samplerWgsl(plan), buffers),
    kernel('fold', foldWgsl(), [uniforms, tallies, folded]),
  ]);
  let taking: Promise<Kernel> | undefined;

  const kind = gpu.software ? 'software' : 'hardware';
  const turns = (groups + 2) * (plan.mixture.length + 2 + (plan.factor ? groups / 2 + 2 : 0));
  const perThread = Math.max(1, Math.min(256, Math.floor(LOOP_ALLOWANCE / turns)));
  const operations = 250 * groups + 16 * turns + 4 * plan.formula.steps.length;
  const batch = Math.min(MAX_THREADS * perThread, 2 ** Math.floor(Math.log2(OPERATIONS[kind] / operations)));
  const key = keyFor(plan.seed, Purpose.samples);

  /** One submission and one read: of the folded tallies, or else of every thread's. */
  async function submit({ first, count }: Range, each: number, folds: boolean, points?: Float32Array<ArrayBuffer>) {
    if (points) taking ??= kernel('limit state at points', samplerWgsl(plan, 'given'), buffers);
    const sampling = points && taking ? await taking : drawing;
    const threads = Math.ceil(count / each);
    const request = new Uint32Array([...key, ...seedWords(first), count, each]);
    const [bytes] = await gpu.submit(
      (encoder) => {
        gpu.device.queue.writeBuffer(uniforms, 0, request);
        if (points) gpu.device.queue.writeBuffer(given, 0, points);
        // What an earlier batch left must not pass for finished work.
        encoder.clearBuffer(tallies, 0, 4 * TALLY_WORDS * threads);
        encoder.clearBuffer(folded);
        dispatch(encoder, ...sampling, threads);
        if (folds) dispatch(encoder, ...folding, FOLDED);
      },
      [folds ? [folded, 4 * TALLY_WORDS * FOLDED] : [tallies, 4 * TALLY_WORDS * threads]],
    );
    const total = totalOf(bytes);
    if (total.samples !== count) {
      throw new AnalysisError(
        `${gpu.engine.adapter} finished ${total.samples} of ${count} samples. Use the CPU backend.`,
      );
    }
    return { bytes, total };
  }

  async function tally(range: Range): Promise<Tally> {
    // A real GPU needs many threads more than it needs long ones.
    const each = Math.min(perThread, Math.ceil(range.count / (gpu.software ? 2 ** 12 : MAX_THREADS)));
    return (await submit(range, each, true)).total;
  }

  async function values(range: Range): Promise<Float32Array> {
    const all = new Float32Array(range.count);
    for (const piece of piecesOf(range, Math.min(batch, MAX_THREADS))) {
      all.set(valuesOf((await submit(piece, 1, false)).bytes), piece.first - range.first);
    }
    return all;
  }

  async function valuesAt(points: readonly Vector[]): Promise<Float32Array> {
    const all = new Float32Array(points.length);
    for (const piece of piecesOf({ first: 0, count: points.length }, Math.min(batch, MAX_GIVEN))) {
      const packed = new Float32Array(4 * groups * piece.count);
      for (let i = 0; i < piece.count; i++) packed.set(points[piece.first + i], 4 * groups * i);
      all.set(valuesOf((await submit(piece, 1, false, packed)).bytes), piece.first);
    }
    return all;
  }

  return { engine: gpu.engine, batch, depth: DEPTH[kind], tally, values, valuesAt, close: () => gpu.close() };
}
