import { inOrder } from '../base/in-order.js';
import { Failover } from '../device/failover.js';
import type { DeviceControl } from '../device/platform.js';
import { sum } from '../math/vector.js';
import { type Shaking, trialsIn } from './job.js';
import { COEFFICIENTS, OUTCOMES } from './oscillator.js';
import type { PierSolver } from './solver.js';

function* cut(shakings: readonly Shaking[], trials: number): Generator<Shaking[]> {
  for (const { ground, coefficients } of shakings) {
    for (let at = 0; at < coefficients.length; at += COEFFICIENTS * trials)
      yield [{ ground, coefficients: coefficients.slice(at, at + COEFFICIENTS * trials) }];
  }
}

/** A batch made for the GPU is far too long for one thread, so this cuts it again where it must. */
async function solveOn(solver: PierSolver, shakings: readonly Shaking[]) {
  const count = sum(shakings.map(trialsIn));
  if (count <= solver.batch) return solver.solve(shakings);
  const outcomes = new Float64Array(OUTCOMES * count);
  let at = 0;
  for await (const part of inOrder(cut(shakings, solver.batch), solver.depth, solver.solve)) {
    outcomes.set(part, at);
    at += part.length;
  }
  return outcomes;
}

/** A GPU's solver, whose trials the CPU takes over if it fails. */
export function failoverSolver(onGpu: PierSolver, openCpu: () => PierSolver, control: DeviceControl): PierSolver {
  const failover = new Failover(onGpu, openCpu, control);
  const { batch, depth } = onGpu;
  return {
    get engine() {
      return failover.engine;
    },
    batch,
    depth,
    solve: (shakings) => failover.call((solver) => solveOn(solver, shakings)),
    close: () => failover.close(),
  };
}
