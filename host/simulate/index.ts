// The door of `simulate`: each target's lifetime extremes, their fractiles and the load factors there.
import * as z from 'zod';
import type { Source } from '../../src/input/source.js';
import type { LoadModel } from '../../src/model/model.js';
import { readModel } from '../../src/model/read-model.js';
import type { Finding } from '../analysis/finding.js';
import type { Host } from '../analysis/host.js';
import { checkOptions, listOf, out, probability } from '../analysis/options.js';
import { imprecision, RUN_OPTIONS, runModel } from '../analysis/run-model.js';
import { blankCanvas } from '../report/canvas.js';
import { jsonText } from '../report/format.js';
import { DEFAULT_FRACTILES } from '../runs/simulation.js';
import { checkPlotted } from './plotted.js';
import { type SimulationResult, simulationResult } from './result.js';

export { LiveRun } from '../runs/live-run.js';
export type { Simulation } from '../runs/simulation.js';
export { tooFewHistories } from '../runs/warnings.js';
export type { SimulationResult, TargetResult } from './result.js';
export type { Makeup } from './series.js';
export { DEFAULT_FRACTILES, simulationResult };

export const loadFigures = () => import('./figures.js');

export const OPTIONS = RUN_OPTIONS.extend({
  fractiles: listOf(probability).default(DEFAULT_FRACTILES),
  /** Runs only this share of the histories, for `fractile merge`. */
  shard: z.object({ index: z.number(), count: z.number() }).optional(),
  /** The sections that the report draws in detail. */
  plot: listOf(z.string()).optional(),
  /** A CSV file for every history's extremes. */
  extremes: out,
  out,
});
export type Options = z.input<typeof OPTIONS>;

export interface SimulationFinding extends Finding<SimulationResult> {
  readonly model: LoadModel;
}

export async function analyse(source: Source, options: Options, host: Host): Promise<SimulationFinding> {
  const model = await readModel(source);
  const inputs = [source];
  return {
    ...(await analyseModel(model, options, host, { inputs })),
    again: (later) => analyseModel(model, { ...options, extremes: undefined }, later, { inputs }),
  };
}

/** For a model that has been read, such as a stored run's. `shown` are fractiles other than the run was made for. */
export async function analyseModel(
  model: LoadModel,
  given: Options,
  host: Host,
  { inputs, shown }: { inputs?: readonly Source[]; shown?: readonly number[] } = {},
): Promise<SimulationFinding> {
  const { fractiles, shard, plot, extremes, out: folder, ...size } = checkOptions(given, OPTIONS);
  checkPlotted([model], plot);
  const simulation = await runModel(model, size, { fractiles, folder, extremes, shard }, host);
  const result = host.warnings.joinedTo(simulationResult(simulation, shown ?? fractiles));
  const report = async () =>
    (await import('./report.js')).simulationReport(simulation, result, { ...(await blankCanvas(inputs)), plot });
  const output = { 'result.json': () => jsonText(result), 'report.html': report };
  return { result, report, output, model, failure: imprecision(simulation) };
}
