// Runs a load model, and shows its results as the histories come in.
import { chooseKeeping } from '../../../../host/simulation/keeping.js';
import { between, joinEngines } from '../../../../host/simulation/part.js';
import { summarise } from '../../../../host/simulation/summarise.js';
import { Tally } from '../../../../host/simulation/tally.js';
import { Team } from '../../../../host/simulation/team.js';
import { breathe } from '../../../../src/breathe.js';
import type { Engine } from '../../../../src/device/platform.js';
import { planRun } from '../../../../src/histories/plan.js';
import { readModel } from '../../../../src/model/read-model.js';
import { pacer } from '../pace.js';
import type { Open, Stage } from '../page.js';
import { platform } from '../platform.js';
import { Snapshot } from '../snapshot.js';

/** Fewer histories give a plot of noise, and a table that would only mislead. */
const FEWEST = { plotted: 60, tabled: 1000 };
/** The threads soon idle while this one draws, so each drawing is followed by so many times its length of running. */
const RUNNING_PER_DRAWING = 4;
const LEAST_PAUSE_MS = 250;

/** Says whether it is time to do some work again, and does it. */
function rationed(): (work: () => void) => boolean {
  let due = 0;
  return (work) => {
    const started = performance.now();
    if (started < due) return false;
    work();
    due = performance.now() + Math.max(LEAST_PAUSE_MS, RUNNING_PER_DRAWING * (performance.now() - started));
    return true;
  };
}

export const open: Open = async (source) => {
  const model = await readModel(source);
  const plan = planRun(model, model.seed, false);
  const tally = new Tally(chooseKeeping(plan, model.histories));
  const [whenToPlot, whenToTable] = [rationed(), rationed()];
  let engine: Engine | undefined;
  let snapshot: Snapshot | undefined;

  function show(stage: Stage, detail: Snapshot['detail']): void {
    if (!engine) return;
    snapshot = new Snapshot(source.name, summarise(model, plan, tally.copy(), engine), detail, snapshot);
    stage.show(snapshot);
  }

  return async (stage) => {
    const { signal } = stage;
    const progressAt = pacer('histories', tally.histories);
    const team = new Team(platform, plan, stage);
    try {
      for await (const part of team.parts(between(tally.histories, model.histories), tally.keeping, {
        signal,
        wholeRun: model.histories,
      })) {
        tally.add(part);
        engine = joinEngines(engine, part.engine);
        const { histories } = tally;
        stage.progress(progressAt(histories, model.histories, part.engine));
        if (histories < FEWEST.plotted || histories === model.histories) continue;
        const isTabled = snapshot && histories >= FEWEST.tabled && whenToTable(() => show(stage, 'table'));
        if (!isTabled) whenToPlot(() => show(stage, 'plots'));
      }
    } catch (error) {
      if (signal.aborted) show(stage, 'all');
      throw error;
    } finally {
      team.close();
    }
    show(stage, 'plots');
    await breathe(signal);
    show(stage, 'all');
  };
};
