import bilinear from '../../shaders/piers/hysteresis_bilinear.wgsl';
import trilinear from '../../shaders/piers/hysteresis_trilinear.wgsl';
import pierHistory from '../../shaders/piers/pier_history.wgsl';
import grid from '../../shaders/shared/grid.wgsl';
import { dispatch, type Gpu, Usage } from '../device/gpu.js';
import { AnalysisError } from '../errors.js';
import { sum } from '../vector.js';
import { type Shaking, trialsIn } from './job.js';
import { BLOCK_STEPS, COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';
import type { PierSolver } from './solver.js';

/** Of the structs in pier_history.wgsl. `State` is at its largest with the trilinear spring. */
const WORDS = { trial: COEFFICIENTS + 2, state: 14, outcome: OUTCOMES + 1, window: 3 };
/** Trials in one dispatch, and the steps that all of them together take in one submission. */
const SIZES = { hardware: { trials: 2 ** 18, steps: 2 ** 28 }, software: { trials: 2 ** 14, steps: 2 ** 25 } };
/** However few the threads, each takes its steps one after another. This also keeps within llvmpipe's loop allowance. */
const MOST_BLOCKS = 512;

/** The whole text of the pier kernel. */
export function pierShader(hysteresis: Hysteresis): string {
  return grid + { bilinear, trilinear }[hysteresis] + pierHistory;
}

const blocksOf = ({ ground }: Shaking) => ground.length / BLOCK_STEPS;

function pack(shakings: readonly Shaking[], count: number) {
  const grounds = new Float32Array(sum(shakings.map(({ ground }) => ground.length)));
  const trials = new Float32Array(WORDS.trial * count);
  const words = new Uint32Array(trials.buffer);
  let [start, at] = [0, 0];
  for (const shaking of shakings) {
    const { ground, coefficients } = shaking;
    grounds.set(ground, BLOCK_STEPS * start);
    for (let from = 0; from < coefficients.length; from += COEFFICIENTS, at += WORDS.trial) {
      for (let i = 0; i < COEFFICIENTS; i++) trials[at + i] = coefficients[from + i];
      words[at + COEFFICIENTS] = start;
      words[at + COEFFICIENTS + 1] = blocksOf(shaking);
    }
    start += blocksOf(shaking);
  }
  return { grounds, trials };
}

/**
 * Cuts the motions, longest first, into stretches of at most so many steps in all. A stretch takes only the trials
 * that still move: llvmpipe gives each core a fixed share of the threads, and one with ended trials would stand idle.
 */
function* windowsOf(shakings: readonly Shaking[], steps: number): Generator<Uint32Array<ArrayBuffer>> {
  for (let first = 0; ; ) {
    const moving = sum(shakings.filter((shaking) => blocksOf(shaking) > first).map(trialsIn));
    if (moving === 0) return;
    const blocks = Math.max(1, Math.min(MOST_BLOCKS, Math.floor(steps / BLOCK_STEPS / moving)));
    yield Uint32Array.of(moving, first, blocks);
    first += blocks;
  }
}

/** Takes the device over: closing the solver closes it. */
export async function gpuSolver(gpu: Gpu, hysteresis: Hysteresis): Promise<PierSolver> {
  const pipeline = await gpu.pipeline('pier history', pierShader(hysteresis));
  const sizes = SIZES[gpu.software ? 'software' : 'hardware'];

  /** Puts the outcomes in the order asked for, once their counts of steps have shown that each trial ran to its end. */
  function finished(shakings: readonly Shaking[], order: readonly number[], read: ArrayBuffer): Float32Array {
    const [words, floats] = [new Uint32Array(read), new Float32Array(read)];
    const starts = [0];
    for (const shaking of shakings) starts.push(starts[starts.length - 1] + OUTCOMES * trialsIn(shaking));
    const outcomes = new Float32Array(starts[shakings.length]);
    let from = 0;
    for (const k of order) {
      for (let to = starts[k]; to < starts[k + 1]; to += OUTCOMES, from += WORDS.outcome) {
        if (words[from + OUTCOMES] !== shakings[k].ground.length) {
          throw new AnalysisError(`${gpu.engine.adapter} left a time history unfinished. Use the CPU backend.`);
        }
        for (let i = 0; i < OUTCOMES; i++) outcomes[to + i] = floats[from + i];
      }
    }
    return outcomes;
  }

  async function solve(shakings: readonly Shaking[]): Promise<Float32Array> {
    const count = sum(shakings.map(trialsIn));
    const order = [...shakings.keys()].sort((a, b) => blocksOf(shakings[b]) - blocksOf(shakings[a]));
    const longestFirst = order.map((k) => shakings[k]);
    const { grounds, trials } = pack(longestFirst, count);
    const bytes = 4 * WORDS.outcome * count;
    const window = gpu.buffer(4 * WORDS.window, Usage.UNIFORM);
    const outcomes = gpu.buffer(bytes);
    const buffers = [window, gpu.buffer(trials), gpu.buffer(4 * WORDS.state * count), outcomes, gpu.buffer(grounds)];
    const bindings = gpu.bind(pipeline, buffers);
    try {
      for (const words of windowsOf(longestFirst, sizes.steps)) {
        await gpu.submit((encoder) => {
          gpu.device.queue.writeBuffer(window, 0, words);
          dispatch(encoder, pipeline, bindings, words[0]);
        });
      }
      const [read] = await gpu.submit(() => {}, [[outcomes, bytes]]);
      return finished(shakings, order, read);
    } finally {
      for (const buffer of buffers) buffer.destroy();
    }
  }

  return { engine: gpu.engine, batch: sizes.trials, depth: 2, solve, close: () => gpu.close() };
}
