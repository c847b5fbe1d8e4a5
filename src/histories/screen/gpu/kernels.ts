// Compiles the stages of a simulation for one plan.
import gather from '../../../../shaders/histories/screen/gather.wgsl';
import reduce from '../../../../shaders/histories/screen/reduce.wgsl';
import round from '../../../../shaders/histories/screen/round.wgsl';
import screen from '../../../../shaders/histories/screen/screen.wgsl';
import settle from '../../../../shaders/histories/screen/settle.wgsl';
import stream from '../../../../shaders/histories/screen/stream.wgsl';
import window from '../../../../shaders/histories/screen/window.wgsl';
import grid from '../../../../shaders/shared/grid.wgsl';
import threefry from '../../../../shaders/shared/threefry.wgsl';
import type { Gpu } from '../../../device/gpu.js';
import { FEW, specialise } from '../../../device/specialise.js';
import { packLoads, STREAM_VERSION } from '../layout.js';
import { type ScreenPlan, WIDEST_TILE } from '../plan.js';

export const STAGES = ['screen', 'gather', 'reduce', 'settle'] as const;
export type Stage = (typeof STAGES)[number];

export interface ScreenKernels {
  readonly pipelines: Readonly<Record<Stage, GPUComputePipeline>>;
  /** Whether the loads are compiled in. Otherwise they are a uniform buffer at LOADS_BINDING. */
  readonly loadsInlined: boolean;
  readonly segmentCandidates: number;
  readonly tiles: number;
  readonly tileTargets: number;
}

export const LOADS_BINDING = 12;

/** Fours of targets in a tile. A software adapter pays for each read of a candidate, and hardware for each register. */
function tileQuads(plan: ScreenPlan, software: boolean): number {
  const effectQuads = software ? 64 : 16;
  const most = Math.max(1, Math.min(WIDEST_TILE / 4, Math.floor(effectQuads / plan.layout.variable.length)));
  const quads = Math.ceil(plan.targets / 4);
  // Tiles come in eights, so that the lanes of one SIMD group share a history.
  return Math.ceil(quads / (8 * Math.ceil(quads / (8 * most))));
}

export async function compileScreenKernels(gpu: Gpu, plan: ScreenPlan): Promise<ScreenKernels> {
  const { variable, permanent, steps, columns } = plan.layout;
  const quads = tileQuads(plan, gpu.software);
  const constants = {
    STREAM_VERSION,
    STEPS: steps,
    WINDOWS: plan.windows,
    LOAD_COUNT: variable.length,
    PERMANENT_COUNT: permanent.length,
    COLUMNS: columns,
    ANY_RENEWAL: variable.some((load) => load.gapSteps > 0),
    TARGETS: plan.targets,
    STRIDE: plan.stride,
    TILE_QUADS: quads,
    TILES: Math.ceil(plan.targets / (4 * quads)),
    // Hardware wants many short threads. A software adapter's lanes wait for each other less on long ones.
    SEGMENT_CANDIDATES: gpu.software ? 256 : 64,
    CONTRIBUTIONS: plan.contributions,
  };
  const loadsInlined = variable.length <= FEW;
  const loads = loadsInlined
    ? `const LOADS = array(${variable.map((load) => `Load(${packLoads([load]).join()})`).join()});`
    : `@group(0) @binding(${LOADS_BINDING}) var<uniform> LOADS: array<Load, LOAD_COUNT>;`;
  const columnOf = `const COLUMN_OF = array(${[...variable, ...permanent].map(({ column }) => `${column}u`).join()});`;

  const compile = (stage: Stage, ...files: string[]) =>
    gpu.pipeline(stage, specialise(constants, grid, round, ...files));
  return {
    pipelines: {
      screen: await compile('screen', threefry, stream, loads, screen),
      gather: await compile('gather', threefry, stream, loads, window, gather),
      reduce: await compile('reduce', reduce),
      settle: await compile('settle', columnOf, settle),
    },
    loadsInlined,
    segmentCandidates: constants.SEGMENT_CANDIDATES,
    tiles: constants.TILES,
    tileTargets: 4 * quads,
  };
}
