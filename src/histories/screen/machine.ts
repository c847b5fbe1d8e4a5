import kernelBytes from '../../../build/screen.wasm';
import { seedWords } from '../../random/threefry.js';
import type { Batch, HistoryRange } from '../common/batch.js';
import { Ladder, type Pass } from './ladder.js';
import { packLoads, STREAM_VERSION } from './layout.js';
import type { ScreenPlan } from './plan.js';
import { Stream } from './stream.js';

/** The exports of kernels/index.ts. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  runAddress(): number;
  prepare(): void;
  begin(history: number): void;
  pass(rarity: number, openingWindows: number): number;
}

/** Sets the WebAssembly kernels up for one plan, and returns the function that runs histories on this thread. */
export function screenMachine(plan: ScreenPlan): (range: HistoryRange) => Batch {
  const { layout, targets } = plan;
  const kernels = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes)).exports as unknown as Kernels;
  const place = (data: Uint32Array | Float32Array) => {
    const address = kernels.allocate(data.byteLength);
    new Uint32Array(kernels.memory.buffer, address).set(new Uint32Array(data.buffer));
    return address;
  };

  const permanents = layout.permanent.length;
  const parts = plan.contributions ? targets * layout.columns : 0;
  // In the order of `Run` in kernels/run.ts.
  const sizes = [layout.steps, plan.windows, layout.variable.length, permanents, layout.columns, targets, plan.stride];
  const at = {
    tables: place(layout.tables),
    packedLoads: place(packLoads(layout.variable)),
    permanentColumns: place(Uint32Array.from(layout.permanent, ({ column }) => column)),
    effects: place(plan.effects),
    limits: kernels.allocate(4 * (targets + 2 * layout.variable.length)),
    permanentIntensities: kernels.allocate(4 * permanents),
    values: kernels.allocate(4 * targets),
    governingSteps: kernels.allocate(4 * plan.stride),
    contributions: parts && kernels.allocate(4 * parts),
  };
  const header = [...seedWords(plan.seed), STREAM_VERSION, ...sizes, ...Object.values(at)];
  new Uint32Array(kernels.memory.buffer, kernels.runAddress()).set(header);
  kernels.prepare();

  // Memory does not grow after this, so views of it stay valid.
  const floats = (address: number, length?: number) => new Float32Array(kernels.memory.buffer, address, length);
  const [limits, permanentIntensities] = [floats(at.limits), floats(at.permanentIntensities)];
  const [values, contributions] = [floats(at.values, targets), floats(at.contributions, parts)];
  const steps = new Uint32Array(kernels.memory.buffer, at.governingSteps, targets);
  const stream = new Stream(layout, plan.seed);
  const ladder = new Ladder(plan);

  function attempt(pass: Pass): number {
    limits.set(pass.limits);
    return kernels.pass(pass.rarity, pass.openingWindows);
  }

  function runHistory(history: number): void {
    permanentIntensities.set(stream.permanentIntensities(history, 1));
    kernels.begin(history);
    let pass = ladder.first();
    let unsettled = attempt(pass);
    ladder.learn(pass, unsettled);
    while (unsettled) {
      if (pass.openingWindows === plan.windows) throw new Error(`history ${history} has no finite extreme`);
      pass = ladder.after(pass, unsettled);
      unsettled = attempt(pass);
    }
  }

  return ({ first, count }) => {
    const batch = {
      first,
      count,
      values: new Float32Array(count * targets),
      steps: new Uint32Array(count * targets),
      contributions: new Float32Array(count * parts),
    };
    for (let i = 0; i < count; i++) {
      runHistory(first + i);
      batch.values.set(values, i * targets);
      batch.steps.set(steps, i * targets);
      batch.contributions.set(contributions, i * parts);
    }
    return batch;
  };
}
