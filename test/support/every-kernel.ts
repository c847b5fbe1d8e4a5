// The text of every kernel, as [name, WGSL], for checks that need no device.
import { sampledLimitState } from '../../host/reliability/choose-sampler.js';
import { Margin } from '../../host/reliability/margin.js';
import { standardDensity } from '../../host/reliability/monte-carlo.js';
import { defineProblem } from '../../host/reliability/read-problem.js';
import { TALLY_PASSES } from '../../src/histories/gpu/device-histogram.js';
import { planRun } from '../../src/histories/plan.js';
import { screenKernels } from '../../src/histories/screen/gpu/kernels.js';
import { searchKernels } from '../../src/histories/search/gpu/kernels.js';
import { memorySource } from '../../src/input/source.js';
import { pierShader } from '../../src/piers/gpu-solver.js';
import { KNOWN_ANSWERS_WGSL } from '../../src/random/gpu-threefry.js';
import { foldWgsl, samplerWgsl } from '../../src/sampling/wgsl.js';

export function historyKernels(model, { stream, software = false, contributions = true }) {
  const plan = planRun(model, 1, contributions, stream);
  if (plan.streamVersion === 1) return screenKernels(plan, software).stages.map(({ stage, code }) => [stage, code]);
  const { code } = searchKernels(plan, { software, uniformBytes: 65_536 });
  return Object.entries(code).filter(([stage]) => contributions || stage !== 'replay');
}

const PROBLEM = {
  variables: {
    R: { dist: 'lognormal', mean: 9, sd: 1 },
    S: { dist: 'gumbel', mean: 3, sd: 1 },
    E: { dist: 'normal', mean: 1, sd: 0.1 },
  },
  limitState: 'min(R - S * E, sqrt(abs(R)) + exp(-S) - sin(E) ^ 2)',
};

/** Those that no load model shapes. */
export async function otherKernels() {
  const margin = new Margin((await defineProblem(PROBLEM, memorySource('problem', ''))).problem);
  const plan = { ...standardDensity(margin, {}), ...sampledLimitState(margin).model };
  return [
    ['known answers', KNOWN_ANSWERS_WGSL],
    ...TALLY_PASSES.map((code, pass) => [`tally ${pass + 1}`, code]),
    ...['drawn', 'given'].map((points) => [`sample, ${points}`, samplerWgsl(plan, points)]),
    ['fold', foldWgsl()],
    ...['bilinear', 'trilinear'].map((hysteresis) => [`pier, ${hysteresis}`, pierShader(hysteresis)]),
  ];
}
