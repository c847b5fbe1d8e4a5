// What the figures of a simulation share.
import { isVariable, type LoadModel, severitySign } from '../../src/model/model.js';
import type { LegendEntry } from '../report/figure.js';
import { percent } from '../report/format.js';
import { loadColours } from '../report/palette.js';
import type { Phrase } from '../report/phrase.js';
import type { Simulation } from '../runs/simulation.js';
import { targetFactors } from './target-factors.js';

export type LoadColour = (load: string) => string;

export const coloursOf = ({ loads }: Pick<LoadModel, 'loads'>): LoadColour =>
  loadColours(loads.map(({ name }) => name));

export const loadLegend = (loads: readonly string[], colour: LoadColour): LegendEntry[] =>
  loads.map((load) => ({ label: load, colour: colour(load) }));

export const fractileLabel = (p: number): Exclude<Phrase, string> => ({
  en: `${percent(p)} fractile`,
  ja: `${percent(p)} フラクタイル値`,
});

/** A target's fractile, and each load's part in it. */
export interface Makeup {
  readonly target: number;
  readonly value: number;
  readonly contributions: readonly number[];
}

export function makeupOf(simulation: Simulation, target: number, p: number): Makeup {
  const { value } = simulation.fractile(target, p);
  const { effects } = simulation.model.targets[target];
  const contributions = targetFactors(simulation, target, value).map((factor, load) => (factor ?? 0) * effects[load]);
  return { target, value, contributions };
}

/** The kinds of section force in a model, in order of first appearance. */
export const effectsOf = ({ targets }: LoadModel): string[] => [...new Set(targets.map(({ effect }) => effect))];

export const withUnit = ({ units }: LoadModel, effect: string): string =>
  units?.has(effect) ? `${effect} (${units.get(effect)})` : effect;

/** At most `count` items, evenly spread, with the first and the last. */
export function spread<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / Math.max(1, count - 1))]);
}

/** Every so many sections, as many as there is room to name. */
export function sectionTicks(sections: readonly string[], width: number): string[] {
  const longest = sections.reduce((most, { length }) => Math.max(most, length), 1);
  const stride = Math.ceil((sections.length * (7 * Math.min(longest, LABEL_LENGTH) + 14)) / (width - 90));
  return sections.filter((_, i) => i % stride === 0);
}

const LABEL_LENGTH = 18;

export const shortened = (name: string): string =>
  [...name].length > LABEL_LENGTH ? `${[...name].slice(0, LABEL_LENGTH - 1).join('')}…` : name;

/** Targets worth a closer look: for each variable load in turn, the one that it dominates most. */
export function tellingTargets(model: LoadModel, makeups: readonly Makeup[], count: number): number[] {
  const loaded = makeups.filter(({ target }) => model.targets[target].scale > 0);
  const leaders = model.loads.flatMap((load, i) => {
    const shareOf = ({ target, contributions }: Makeup) =>
      (severitySign(model.targets[target]) * contributions[i]) / model.targets[target].scale;
    const [most] = loaded.toSorted((a, b) => shareOf(b) - shareOf(a));
    return isVariable(load) && most && shareOf(most) > 0 ? [{ target: most.target, share: shareOf(most) }] : [];
  });
  const chosen = leaders.sort((a, b) => b.share - a.share).map(({ target }) => target);
  return [...new Set([...chosen, ...loaded.map(({ target }) => target)])].slice(0, count);
}
