import grid from '../../shaders/shared/grid.wgsl';
import knownAnswers from '../../shaders/shared/known_answers.wgsl';
import threefry from '../../shaders/shared/threefry.wgsl';
import { dispatch, type Gpu } from '../device/gpu.js';
import type { Words } from './threefry.js';

export const KNOWN_ANSWERS_WGSL = grid + threefry + knownAnswers;

/** The WGSL generator's four words for each question, end to end. */
export async function threefryOnGpu(gpu: Gpu, questions: readonly { counter: Words; key: Words }[]): Promise<number[]> {
  const pipeline = await gpu.pipeline('known answers', KNOWN_ANSWERS_WGSL);
  const bytes = 16 * questions.length;
  const asked = gpu.buffer(new Uint32Array(questions.flatMap(({ counter, key }) => [...counter, ...key])));
  const answers = gpu.buffer(bytes);
  const [words] = await gpu.submit(
    (encoder) => dispatch(encoder, pipeline, gpu.bind(pipeline, [asked, answers]), questions.length),
    [[answers, bytes]],
  );
  return [...new Uint32Array(words)];
}
