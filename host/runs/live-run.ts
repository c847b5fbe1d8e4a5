import { type Engine, joinEngines, type Platform, type RunControl } from '../../src/device/platform.js';
import { type Plan, planRun } from '../../src/histories/plan.js';
import type { LoadModel } from '../../src/model/model.js';
import { chooseKeeping } from './keeping.js';
import { between } from './part.js';
import type { Simulation } from './simulation.js';
import { summarise } from './summarise.js';
import { Tally } from './tally.js';
import { Team } from './team.js';

/** A model's run that can be read as it goes, and taken up again after its device has failed. */
export class LiveRun {
  private readonly plan: Plan;
  private readonly tally: Tally;
  private engine?: Engine;

  constructor(readonly model: LoadModel) {
    this.plan = planRun(model, model.seed, false);
    this.tally = new Tally(chooseKeeping(this.plan, model.histories));
  }

  get histories(): number {
    return this.tally.histories;
  }

  /** Of the histories so far. Later ones do not change it. */
  get simulation(): Simulation | undefined {
    return this.engine && summarise(this.model, this.plan, this.tally.copy(), this.engine);
  }

  /** Runs the histories that are left. After each batch it yields the engine that ran it. */
  async *advance(platform: Platform, control: RunControl): AsyncGenerator<Engine> {
    const { plan, tally } = this;
    const wholeRun = this.model.histories;
    const team = new Team(platform, plan, control);
    try {
      const rest = between(tally.histories, wholeRun);
      for await (const part of team.parts(rest, tally.keeping, { signal: control.signal, wholeRun })) {
        tally.add(part);
        this.engine = joinEngines(this.engine, part.engine);
        yield part.engine;
      }
    } finally {
      team.close();
    }
  }
}
