import limitState from '../../shaders/sampling/limit_state.wgsl';
import normals from '../../shaders/sampling/normals.wgsl';
import sample from '../../shaders/sampling/sample.wgsl';
import grid from '../../shaders/shared/grid.wgsl';
import threefry from '../../shaders/shared/threefry.wgsl';
import { dispatch, type Gpu, Usage } from '../device/gpu.js';
import { specialise } from '../device/specialise.js';
import { AnalysisError } from '../errors.js';
import { formulaWgsl } from '../limit-state/wgsl.js';
import { seedWords } from '../random/threefry.js';
import { keyFor, Purpose } from './normals.js';
import { emptyTally, mixtureConstants, NODES_PER_UNIT, type Range, type SamplingPlan, type Tally } from './plan.js';
import { piecesOf, type Sampler } from './sampler.js';

/** Of struct Tally in sample.wgsl. */
const TALLY_WORDS = 8;
const MAX_THREADS = 2 ** 16;
/** Half of the loop turns after which llvmpipe silently stops a thread. */
const LOOP_ALLOWANCE = 2 ** 15;
/** Arithmetic operations in one submission: some tens of milliseconds on the slowest device of each kind. */
const OPERATIONS = { software: 2 ** 30, hardware: 2 ** 32 };

const groupsOf = ({ dimension }: SamplingPlan) => Math.ceil(dimension / 4);

function shaderFor(plan: SamplingPlan): string {
  const tabled = plan.tables.flatMap((table, coordinate) => (table ? [coordinate] : []));
  const variable = (coordinate: number) => {
    const z = `z[${coordinate >> 2}].${'xyzw'[coordinate & 3]}`;
    return plan.tables[coordinate] ? `looked_up(${tabled.indexOf(coordinate)}u, ${z})` : z;
  };
  const constants = {
    DIMENSION: plan.dimension,
    GROUPS: groupsOf(plan),
    COMPONENTS: plan.mixture.length,
    WEIGHTED: plan.mixture.length > 0,
    CORRELATED: plan.factor !== undefined,
    COUNTS_SURVIVAL: plan.countsSurvival,
    NODES_PER_UNIT,
    TABLE_NODES: plan.tables.find(Boolean)?.length ?? 3,
  };
  const generated = `fn limit_state(z: Point) -> Outcome {\n${formulaWgsl(plan.formula, variable)}}\n`;
  return specialise(constants, grid, threefry, normals, limitState, sample, generated);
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

/** Takes the device over: closing the sampler closes it. */
export async function gpuSampler(gpu: Gpu, plan: SamplingPlan): Promise<Sampler> {
  const pipeline = await gpu.pipeline('limit state', shaderFor(plan));
  const uniforms = gpu.buffer(32, Usage.UNIFORM);
  const tallies = gpu.buffer(4 * TALLY_WORDS * MAX_THREADS);
  const data = [packedMixture(plan), packedFactor(plan), packedTables(plan)].map((floats) => gpu.buffer(floats));
  const bindings = gpu.bind(pipeline, [uniforms, tallies, ...data]);

  const groups = groupsOf(plan);
  const turns = (groups + 2) * (plan.mixture.length + 2 + (plan.factor ? groups / 2 + 2 : 0));
  const perThread = Math.max(1, Math.min(256, Math.floor(LOOP_ALLOWANCE / turns)));
  const operations = 250 * groups + 16 * turns + 4 * plan.formula.steps.length;
  const affordable = OPERATIONS[gpu.software ? 'software' : 'hardware'] / operations;
  const batch = Math.min(MAX_THREADS * perThread, 2 ** Math.floor(Math.log2(affordable)));

  async function submit({ first, count }: Range, each: number): Promise<{ words: Uint32Array; floats: Float32Array }> {
    const threads = Math.ceil(count / each);
    const request = new Uint32Array([...keyFor(plan.seed, Purpose.samples), ...seedWords(first), count, each]);
    const [bytes] = await gpu.submit(
      (encoder) => {
        gpu.device.queue.writeBuffer(uniforms, 0, request);
        encoder.clearBuffer(tallies, 0, 4 * TALLY_WORDS * threads);
        dispatch(encoder, pipeline, bindings, threads);
      },
      [[tallies, 4 * TALLY_WORDS * threads]],
    );
    const words = new Uint32Array(bytes);
    let finished = 0;
    for (let at = 0; at < words.length; at += TALLY_WORDS) finished += words[at];
    if (finished !== count) {
      throw new AnalysisError(`${gpu.engine.adapter} finished ${finished} of ${count} samples. Use the CPU backend.`);
    }
    return { words, floats: new Float32Array(bytes) };
  }

  async function tally(range: Range): Promise<Tally> {
    // A real GPU needs many threads more than it needs long ones.
    const each = Math.min(perThread, Math.ceil(range.count / (gpu.software ? 2 ** 12 : MAX_THREADS)));
    const { words, floats } = await submit(range, each);
    const total = { ...emptyTally(), samples: range.count };
    for (let at = 0; at < words.length; at += TALLY_WORDS) {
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

  async function values(range: Range): Promise<Float32Array> {
    const all = new Float32Array(range.count);
    for (const piece of piecesOf(range, MAX_THREADS)) {
      const { words, floats } = await submit(piece, 1);
      for (let i = 0, at = 0; i < piece.count; i++, at += TALLY_WORDS) {
        all[piece.first - range.first + i] = words[at + 2] ? Number.NaN : floats[at + 6];
      }
    }
    return all;
  }

  return { engine: gpu.engine, batch, depth: 3, tally, values, close: () => gpu.close() };
}
