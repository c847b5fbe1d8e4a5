import bilinear from '../../shaders/piers/hysteresis_bilinear.wgsl';
import trilinear from '../../shaders/piers/hysteresis_trilinear.wgsl';
import pierHistory from '../../shaders/piers/pier_history.wgsl';
import grid from '../../shaders/shared/grid.wgsl';
import { dispatch, type Gpu, Usage } from '../device/gpu.js';
import { AnalysisError } from '../errors.js';
import { BLOCK_STEPS, COEFFICIENTS, type Hysteresis, OUTCOMES } from './oscillator.js';
import type { PierSolver } from './solver.js';

/** Of the structs in pier_history.wgsl. `State` is at its largest with the trilinear spring. */
const WORDS = { state: 14, outcome: OUTCOMES + 1, windowHeader: 4 };
/** What fills the 16 KiB of uniforms that every device has. It also keeps each submission short. */
const WINDOW_STEPS = 4 * 1022;

function windowOf(ground: Float32Array, firstStep: number, piers: number): Float32Array<ArrayBuffer> {
  const steps = ground.subarray(firstStep, firstStep + WINDOW_STEPS);
  const window = new Float32Array(WORDS.windowHeader + WINDOW_STEPS);
  new Uint32Array(window.buffer).set([piers, firstStep, steps.length / BLOCK_STEPS]);
  window.set(steps, WORDS.windowHeader);
  return window;
}

/** Takes the device over: closing the solver closes it. */
export async function gpuSolver(gpu: Gpu, hysteresis: Hysteresis): Promise<PierSolver> {
  const pipeline = await gpu.pipeline('pier history', grid + { bilinear, trilinear }[hysteresis] + pierHistory);

  async function solve(ground: Float32Array, coefficients: Float64Array): Promise<Float32Array> {
    const count = coefficients.length / COEFFICIENTS;
    const bytes = 4 * WORDS.outcome * count;
    const window = gpu.buffer(4 * (WORDS.windowHeader + WINDOW_STEPS), Usage.UNIFORM);
    const outcomes = gpu.buffer(bytes);
    const buffers = [window, gpu.buffer(new Float32Array(coefficients)), gpu.buffer(4 * WORDS.state * count), outcomes];
    const bindings = gpu.bind(pipeline, buffers);
    try {
      for (let first = 0; first < ground.length; first += WINDOW_STEPS) {
        await gpu.submit((encoder) => {
          gpu.device.queue.writeBuffer(window, 0, windowOf(ground, first, count));
          dispatch(encoder, pipeline, bindings, count);
        });
      }
      const [read] = await gpu.submit(() => {}, [[outcomes, bytes]]);
      const [words, floats] = [new Uint32Array(read), new Float32Array(read)];
      for (let trial = 0, at = 0; trial < count; trial++, at += WORDS.outcome) {
        if (words[at + OUTCOMES] !== ground.length) {
          throw new AnalysisError(`${gpu.engine.adapter} left a time history unfinished. Use the CPU backend.`);
        }
        floats.copyWithin(OUTCOMES * trial, at, at + OUTCOMES);
      }
      return floats;
    } finally {
      for (const buffer of buffers) buffer.destroy();
    }
  }

  return { engine: gpu.engine, batch: gpu.software ? 2 ** 14 : 2 ** 16, depth: 2, solve, close: () => gpu.close() };
}
