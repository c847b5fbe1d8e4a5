// The exact lifetime maximum of Borges-Castanheta loads whose durations nest. From the slowest load inward, the largest
// effect in one of a load's intervals is its pulse plus the largest over the next load's intervals within it: a
// convolution and a power. Intervals that see the same seasons and gates are worked out once.

import { remembered } from '../../src/base/remembered.js';
import { fromStandardNormal } from '../../src/distributions/standard-normal.js';
import { roundedTo } from '../../src/math/rounding.js';
import { isVariable, type LoadModel, type VariableLoad } from '../../src/model/model.js';
import { type Curve, type Effects, intensityIn, largestOf, largestOverTime, mixture, ZERO } from './curves.js';
import { decide, gatesOf, mayAct, NotApplicable, type Presence } from './dependence.js';
import { normalExpectation } from './expectation.js';
import { type Season, seasonsOf, seasonsWithin } from './seasons.js';

/** At each duration the gates are decided first, and then the loads' effects are added. */
interface Stage {
  readonly task: 'decide' | 'add';
  readonly index: number;
  readonly load: VariableLoad;
}

/** The steps [start, end), and what the slower loads are doing in them. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly present: Presence;
  /** A load whose pulse is present but changes or stops within the stretch, so that it cannot yet be added. */
  readonly held?: number;
}

const isRenewed = ({ process, duration }: VariableLoad) => process === 'renewal' && duration > 1;

export function exactMaximum(model: LoadModel, effects: Effects): Curve {
  const variable = model.loads.flatMap((load, index): Stage[] =>
    isVariable(load) ? [{ task: 'add', index, load }] : [],
  );
  const acting = variable.filter(({ index, load }) => effects.weights[index] !== 0 && load.probability > 0);
  const gates = gatesOf(
    model.loads,
    acting.map(({ index }) => index),
  );

  if (acting.length === 1 && gates.length === 0 && !acting[0].load.months) {
    const [{ index, load }] = acting;
    const pointInTime = mixture([
      [effects.pulse(index, 0), load.probability],
      [ZERO, 1 - load.probability],
    ]);
    return effects.sum(effects.permanent(), largestOverTime(load, pointInTime, model.steps));
  }

  // A pulse that may have to be held comes last among its equals, since no convolution can follow it.
  const wavers = ({ index, load }: Stage) => {
    const own = gatesOf(model.loads, [index]);
    return (
      variable.some((gate) => own.includes(gate.index) && gate.load.duration < load.duration) ||
      seasonsOf(model, [index, ...own]).some(({ start }) => start % load.duration !== 0)
    );
  };
  const stages = [
    ...variable.filter(({ index }) => gates.includes(index)).map((stage): Stage => ({ ...stage, task: 'decide' })),
    ...acting.filter((stage) => !wavers(stage)),
    ...acting.filter(wavers),
  ].sort((a, b) => b.load.duration - a.load.duration);
  requireNesting(stages, model);

  const lifetime = new Nest(model, effects, stages).over(0, { start: 0, end: model.steps, present: new Map() });
  return effects.sum(effects.permanent(), lifetime);
}

function requireNesting(stages: readonly Stage[], { steps, stepHours }: LoadModel): void {
  const named = ({ name, duration }: VariableLoad) => `${name} (${roundedTo(duration * stepHours, 6)} h)`;
  stages.forEach(({ load }, k) => {
    if (isRenewed(load)) {
      throw new NotApplicable(
        `${load.name} is renewed at random times, so its pulses do not nest with other loads or with seasons`,
      );
    }
    const slower = stages[k - 1]?.load;
    if (slower && slower.duration < steps && slower.duration % load.duration !== 0) {
      throw new NotApplicable(`the duration of ${named(slower)} is not a whole multiple of that of ${named(load)}`);
    }
  });
}

class Nest {
  private readonly intervals = new Map<string, Curve>();
  private readonly scopes = new Map<string, { loads: number[]; seasons: Season[] }>();
  private readonly heldSeverities = new Map<string, Map<number, number[]>>();

  constructor(
    private readonly model: LoadModel,
    private readonly effects: Effects,
    private readonly stages: readonly Stage[],
  ) {}

  /** The largest effect of the loads from stage k on, over a stretch that starts with one of that stage's intervals. */
  over(k: number, stretch: Stretch): Curve {
    const { held, end } = stretch;
    const month = held === undefined ? undefined : this.steadyMonth(held, stretch);
    if (month !== undefined) {
      const rest = this.over(k, { ...stretch, held: undefined });
      const cheap = this.effects.tabulated(rest);
      return month === null ? cheap : (x, severities) => cheap(x - (severities?.[month] ?? 0));
    }
    if (k === this.stages.length && held === undefined) return ZERO;

    // Past the last stage, only the seasons of a held pulse still divide the stretch.
    const duration = this.stages[k]?.load.duration ?? 1;
    const parts: [Curve, number][] = [];
    let start = stretch.start;
    for (const season of seasonsWithin(this.scope(k, held).seasons, start, end)) {
      // The intervals wholly within a season are alike. The next runs past it, or is cut short by the period.
      while (start < season.end) {
        const count = Math.max(1, Math.floor((season.end - start) / duration));
        parts.push([this.interval(k, { ...stretch, start, end: Math.min(start + duration, end) }), count]);
        start += count * duration;
      }
    }
    return largestOf(parts);
  }

  /** As `over`, for a single interval. */
  private interval(k: number, stretch: Stretch): Curve {
    const { start, end, present, held } = stretch;
    const { loads, seasons } = this.scope(k, held);
    const pattern = seasonsWithin(seasons, start, end).map((season) => `${season.month}:${season.end - season.start}`);
    return remembered(this.intervals, `${k} ${held} ${loads.map((i) => present.get(i))} ${pattern}`, () => {
      if (held !== undefined && this.steadyMonth(held, stretch) !== undefined) return this.over(k, stretch);
      const { task, index, load } = this.stages[k];
      if (task === 'decide') {
        const outcomes = decide(present, index, load.probability);
        return mixture(outcomes.map(([next, chance]) => [this.over(k + 1, { ...stretch, present: next }), chance]));
      }
      const month = this.steadyMonth(index, stretch);
      if (month !== null && held !== undefined) throw this.entangled(held, load);
      const rest = this.over(k + 1, stretch);
      if (month === null) return rest;

      const chance = present.has(index) ? 1 : load.probability;
      const loaded =
        month === undefined
          ? this.averagedOverPulse(this.stages[k], this.over(k + 1, { ...stretch, held: index }))
          : this.effects.sum(this.effects.pulse(index, month), rest);
      return mixture([
        [loaded, chance],
        [this.effects.tabulated(rest), 1 - chance],
      ]);
    });
  }

  /** The loads that still matter from stage k on, and the seasons that they make. */
  private scope(k: number, held: number | undefined): { loads: number[]; seasons: Season[] } {
    return remembered(this.scopes, `${k} ${held}`, () => {
      const remaining = [...this.stages.slice(k).map(({ index }) => index), ...(held === undefined ? [] : [held])];
      const loads = [...new Set([...remaining, ...gatesOf(this.model.loads, remaining)])];
      return { loads, seasons: seasonsOf(this.model, loads) };
    });
  }

  /** A month whose intensity a pulse keeps all through the stretch; null if it never acts; undefined if neither. */
  private steadyMonth(index: number, { start, end, present }: Stretch): number | null | undefined {
    const { loads } = this.model;
    const months = seasonsWithin(this.scope(this.stages.length, index).seasons, start, end).map(({ month }) => month);
    const acts = months.map((month) => mayAct(loads, index, month, present));
    if (acts.every((state) => state === false)) return null;
    const intensities = new Set(months.map((month) => intensityIn(loads[index], month)));
    return acts.every(Boolean) && intensities.size === 1 ? months[0] : undefined;
  }

  /** Integrates over the rank and the sign of a held pulse, which it keeps from month to month. */
  private averagedOverPulse({ index, load }: Stage, conditional: Curve): Curve {
    const { weights, resolution } = this.effects;
    const withSign = (sign: number): Curve => {
      const known = remembered(this.heldSeverities, `${index} ${sign}`, () => new Map<number, number[]>());
      const severities = (u: number) =>
        Array.from({ length: 12 }, (_, month) => {
          const intensity = intensityIn(load, month);
          return intensity ? sign * weights[index] * fromStandardNormal(intensity, u) : 0;
        });
      const given = (u: number) => remembered(known, u, () => severities(u));
      return (x) => normalExpectation((u) => conditional(x, given(u)), resolution.tolerance / 4);
    };
    return this.effects.tabulated(mixture((load.reversible ? [1, -1] : [1]).map((sign) => [withSign(sign), 1])));
  }

  private entangled(held: number, load: VariableLoad): NotApplicable {
    return new NotApplicable(
      `a pulse of ${this.model.loads[held].name} can start, stop or change within one of ${load.name}, through its ` +
        'seasons or the loads it depends on, and the two then need a joint integral',
    );
  }
}
