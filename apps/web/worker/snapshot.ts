// A simulation so far, and all that has been worked out from it.
import { NotApplicable } from '../../../host/exact/dependence.js';
import { lifetimeDistribution } from '../../../host/exact/lifetime.js';
import { type FactorsResult, loadFactors } from '../../../host/factors/factors.js';
import { combinationsCsv, coverageCsv } from '../../../host/factors/factors-csv.js';
import { type Makeup, makeupOf } from '../../../host/factors/report/series.js';
import { jsonText } from '../../../host/format.js';
import type { Simulation } from '../../../host/simulation/simulation.js';
import { simulationResult } from '../../../host/simulation-result.js';
import type { Distribution } from '../../../src/distributions/distribution.js';
import { remembered } from '../../../src/remembered.js';
import type { Look } from '../protocol.js';
import type { Outcome } from './page.js';
import { type Findings, simulationView } from './simulation-view.js';

/** Of the exact curve, which is only drawn. */
const TOLERANCE = 1e-3;

export class Snapshot implements Outcome, Findings {
  private readonly makeups = new Map<string, Makeup>();
  private readonly curves = new Map<number, Distribution | null>();
  /** By fractile. Until this snapshot has made its own, one from fewer histories stands in. */
  private readonly tables: Map<number, FactorsResult>;
  private fractile = 0.95;

  /** `detail` is how much it may spend on a view: on plots alone, on the table too, or also on the exact curve. */
  constructor(
    readonly file: string,
    readonly simulation: Simulation,
    readonly detail: 'plots' | 'table' | 'all',
    earlier?: Snapshot,
  ) {
    this.tables = new Map(earlier?.tables);
  }

  readonly files: Outcome['files'] = {
    'fractiles.csv': () => coverageCsv(this.ownTable(this.fractile).targets),
    'combinations.csv': () => combinationsCsv(this.ownTable(this.fractile)),
    'result.json': () => jsonText(simulationResult(this.simulation, [...new Set([0.5, this.fractile])])),
    'report.html': async (canvas) => {
      const { factorsReport } = await import('../../../host/factors/report/table-reports.js');
      return factorsReport(this.structures, this.ownTable(this.fractile), canvas);
    },
  };

  view(look: Look) {
    const { fractile, ...view } = simulationView(this, look);
    this.fractile = fractile;
    return view;
  }

  makeup(target: number, p: number): Makeup {
    return remembered(this.makeups, `${target} ${p}`, () => makeupOf(this.simulation, target, p));
  }

  table(p: number): FactorsResult | undefined {
    return this.detail === 'plots' ? this.tables.get(p) : this.ownTable(p);
  }

  exact(target: number): Distribution | undefined {
    const { model } = this.simulation;
    const curve = () => {
      try {
        return lifetimeDistribution(model, model.targets[target], 'exact', TOLERANCE);
      } catch (error) {
        if (error instanceof NotApplicable) return null;
        throw error;
      }
    };
    return (this.detail === 'all' && remembered(this.curves, target, curve)) || undefined;
  }

  private get structures() {
    return [{ id: this.file, model: this.simulation.model, simulation: this.simulation }];
  }

  private ownTable(fractile: number): FactorsResult {
    if (this.tables.get(fractile)?.models[0].histories !== this.simulation.histories) this.tables.delete(fractile);
    return remembered(this.tables, fractile, () => loadFactors(this.structures, { fractile }));
  }
}
