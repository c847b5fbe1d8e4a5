// Fits the screen's shaders to one plan and one kind of device.
import gather from '../../../../shaders/histories/screen/gather.wgsl';
import intensities from '../../../../shaders/histories/screen/intensities.wgsl';
import measure from '../../../../shaders/histories/screen/measure.wgsl';
import permanents from '../../../../shaders/histories/screen/permanent.wgsl';
import reduce from '../../../../shaders/histories/screen/reduce.wgsl';
import round from '../../../../shaders/histories/screen/round.wgsl';
import screen from '../../../../shaders/histories/screen/screen.wgsl';
import settle from '../../../../shaders/histories/screen/settle.wgsl';
import stream from '../../../../shaders/histories/screen/stream.wgsl';
import window from '../../../../shaders/histories/screen/window.wgsl';
import grid from '../../../../shaders/shared/grid.wgsl';
import threefry from '../../../../shaders/shared/threefry.wgsl';
import { FEW, specialise } from '../../../device/specialise.js';
import { packLoads, STREAM_VERSION, type StreamLoad } from '../layout.js';
import { type ScreenPlan, WIDEST_TILE } from '../plan.js';

export type Stage = 'permanent' | 'screen' | 'gather' | 'measure' | 'reduce' | 'settle';

/** As the shaders declare them. */
export const Binding = {
  round: 0,
  tables: 1,
  slots: 2,
  marks: 3,
  segments: 4,
  candidates: 5,
  statuses: 6,
  effects: 7,
  leaders: 8,
  openUntil: 9,
  knowns: 10,
  extremes: 11,
  loads: 12,
  queue: 13,
} as const;

export interface StageKernel {
  readonly stage: Stage;
  readonly code: string;
  readonly buffers: readonly (keyof typeof Binding)[];
}

export interface ScreenKernels {
  /** In order. A software adapter leaves `permanent` to the host, and does the work of `measure` in `gather`. */
  readonly stages: readonly StageKernel[];
  readonly segmentCandidates: number;
  readonly tiles: number;
  readonly tileTargets: number;
}

/** Fours of effects that a thread holds. A software adapter pays for each read, and hardware for each register. */
const EFFECT_QUADS = { software: 64, hardware: 8 };

/** Fours of targets in a tile. */
function tileQuads(plan: ScreenPlan, software: boolean): number {
  const effectQuads = EFFECT_QUADS[software ? 'software' : 'hardware'];
  const most = Math.max(1, Math.min(WIDEST_TILE / 4, Math.floor(effectQuads / plan.layout.variable.length)));
  const quads = Math.ceil(plan.targets / 4);
  // Tiles come in eights, so that the lanes of one SIMD group share a history.
  return Math.ceil(quads / (8 * Math.ceil(quads / (8 * most))));
}

const loadArray = (loads: readonly StreamLoad[]) =>
  `array(${loads.map((load) => `Load(${packLoads([load]).join()})`).join()})`;

export function screenKernels(plan: ScreenPlan, software: boolean): ScreenKernels {
  const { variable, permanent, steps, columns } = plan.layout;
  const quads = tileQuads(plan, software);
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
    SEGMENT_CANDIDATES: software ? 256 : 64,
    QUEUES_CANDIDATES: !software,
    HOLDS_EFFECTS: software || variable.length <= EFFECT_QUADS.hardware,
    CONTRIBUTIONS: plan.contributions,
  };
  const loadsInlined = variable.length <= FEW;
  const loads = loadsInlined
    ? `const LOADS = ${loadArray(variable)};`
    : `@group(0) @binding(${Binding.loads}) var<uniform> LOADS: array<Load, LOAD_COUNT>;`;
  const columnOf = `const COLUMN_OF = array(${[...variable, ...permanent].map(({ column }) => `${column}u`).join()});`;

  const drawing = ['round', 'tables', 'slots', ...(loadsInlined ? [] : (['loads'] as const))] as const;
  const kernel = (stage: Stage, buffers: StageKernel['buffers'], ...files: string[]) => ({
    stage,
    buffers,
    code: specialise(constants, grid, round, ...files),
  });
  const stages = [
    !software &&
      permanent.length > 0 &&
      kernel(
        'permanent',
        ['round', 'tables', 'knowns'],
        threefry,
        stream,
        `const PERMANENT = ${loadArray(permanent)};`,
        permanents,
      ),
    kernel('screen', [...drawing, 'marks'], threefry, stream, loads, screen),
    kernel(
      'gather',
      [...drawing, 'marks', 'segments', 'candidates', 'statuses', 'queue'],
      threefry,
      stream,
      loads,
      intensities,
      window,
      gather,
    ),
    !software &&
      kernel('measure', [...drawing, 'candidates', 'statuses', 'queue'], threefry, stream, loads, intensities, measure),
    kernel(
      'reduce',
      ['round', 'slots', 'segments', 'candidates', 'statuses', 'effects', 'leaders', 'openUntil'],
      reduce,
    ),
    kernel(
      'settle',
      ['round', 'slots', 'candidates', 'statuses', 'effects', 'leaders', 'openUntil', 'knowns', 'extremes'],
      columnOf,
      settle,
    ),
  ];
  return {
    stages: stages.filter((stage) => stage !== false),
    segmentCandidates: constants.SEGMENT_CANDIDATES,
    tiles: constants.TILES,
    tileTargets: 4 * quads,
  };
}
