import bilinear from '../../shaders/piers/hysteresis_bilinear.wgsl';
import trilinear from '../../shaders/piers/hysteresis_trilinear.wgsl';
import pierHistory from '../../shaders/piers/pier_history.wgsl';
import grid from '../../shaders/shared/grid.wgsl';
import { AnalysisError } from '../base/errors.js';
import { dispatch, type Gpu, Usage } from '../device/gpu.js';
import { sum } from '../math/vector.js';
import { type Shaking, trialsIn } from './job.js';
import { BLOCK_STEPS, COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';
import type { PierSolver } from './solver.js';

/** Of the structs in pier_history.wgsl. `State` is at its largest with the trilinear spring. */
const WORDS = { trial: COEFFICIENTS + 2, state: 14, outcome: OUTCOMES + 1, window: 3 };
/** Trials in one dispatch, and the steps that all of them together take in one submission. */
const SIZES = { hardware: { trials: 2 ** 18, steps: 2 ** 28 }, software: { trials: 2 ** 14, steps: 2 ** 25 } };
/** However few the threads, each takes its steps one after another. This also keeps within llvmpipe's loop allowance. */
const MOST_BLOCKS = 512;

/** What a uniform buffer holds on any device. */
const UNIFORM_BLOCKS = 512;
/** More motions would leave each too short a stretch of that buffer. */
const FEW_MOTIONS = 16;
const GROUND = {
  storage: '@group(0) @binding(4) var<storage> ground: array<vec4f>;',
  // llvmpipe reads a storage buffer one thread at a time, which adds half to the kernel's time.
  uniform: `@group(0) @binding(4) var<uniform> ground: array<vec4f, ${2 * UNIFORM_BLOCKS}>;`,
};

/** The whole text of the pier kernel. */
export function pierShader(hysteresis: Hysteresis, ground: keyof typeof GROUND = 'storage'): string {
  return grid + { bilinear, trilinear }[hysteresis] + pierHistory + GROUND[ground];
}

const blocksOf = ({ ground }: Shaking) => ground.length / BLOCK_STEPS;

function pack(shakings: readonly Shaking[], count: number) {
  const trials = new Float32Array(WORDS.trial * count);
  const words = new Uint32Array(trials.buffer);
  let at = 0;
  for (const [motion, shaking] of shakings.entries()) {
    const { coefficients } = shaking;
    for (let from = 0; from < coefficients.length; from += COEFFICIENTS, at += WORDS.trial) {
      for (let i = 0; i < COEFFICIENTS; i++) trials[at + i] = coefficients[from + i];
      words[at + COEFFICIENTS] = motion;
      words[at + COEFFICIENTS + 1] = blocksOf(shaking);
    }
  }
  return trials;
}

/**
 * Cuts the motions, longest first, into stretches of at most so many steps in all, which fit a `room` of blocks. A
 * stretch takes only the trials that still move: llvmpipe gives each core a fixed share of the threads.
 */
function* windowsOf(shakings: readonly Shaking[], steps: number, room: number) {
  for (let first = 0; first < blocksOf(shakings[0]); ) {
    const moving = shakings.filter((shaking) => blocksOf(shaking) > first);
    const trials = sum(moving.map(trialsIn));
    const blocks = Math.max(1, Math.floor(Math.min(MOST_BLOCKS, steps / BLOCK_STEPS / trials, room / moving.length)));
    const [from, length] = [BLOCK_STEPS * first, BLOCK_STEPS * blocks];
    const stretches = new Float32Array(length * moving.length);
    for (const [k, { ground }] of moving.entries()) stretches.set(ground.subarray(from, from + length), k * length);
    yield { trials, words: Uint32Array.of(trials, first, blocks), stretches };
    first += blocks;
  }
}

/** Takes the device over: closing the solver closes it. */
export async function gpuSolver(gpu: Gpu, hysteresis: Hysteresis): Promise<PierSolver> {
  const [general, forFew] = await Promise.all([
    gpu.pipeline('pier history', pierShader(hysteresis)),
    gpu.software && gpu.pipeline('pier history of few motions', pierShader(hysteresis, 'uniform')),
  ]);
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
    const [pipeline, room, usage] =
      forFew && shakings.length <= FEW_MOTIONS
        ? [forFew, UNIFORM_BLOCKS, Usage.UNIFORM]
        : [general, sum(shakings.map((shaking) => Math.min(blocksOf(shaking), MOST_BLOCKS))), Usage.STORAGE];
    const bytes = 4 * WORDS.outcome * count;
    const window = gpu.buffer(4 * WORDS.window, Usage.UNIFORM);
    const [outcomes, ground] = [gpu.buffer(bytes), gpu.buffer(4 * BLOCK_STEPS * room, usage)];
    const buffers = [
      window,
      gpu.buffer(pack(longestFirst, count)),
      gpu.buffer(4 * WORDS.state * count),
      outcomes,
      ground,
    ];
    const bindings = gpu.bind(pipeline, buffers);
    try {
      for (const { trials, words, stretches } of windowsOf(longestFirst, sizes.steps, room)) {
        await gpu.submit((encoder) => {
          gpu.device.queue.writeBuffer(window, 0, words);
          gpu.device.queue.writeBuffer(ground, 0, stretches);
          dispatch(encoder, pipeline, bindings, trials);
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
