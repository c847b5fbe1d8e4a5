// From the loads as written to the loads that the engine runs.
import type { Distribution } from '../distributions/distribution.js';
import type { Document, KeyPath } from '../input/document.js';
import { mismatch } from '../input/issues.js';
import { listed, quote, suggestion } from '../input/names.js';
import { roundedTo } from '../math/rounding.js';
import { HOURS_PER_YEAR, MONTH_DAYS } from './calendar.js';
import type { Load, VariableLoad } from './model.js';
import { exposureOf, logChanceBelow, pulseOfMaximum } from './pulse-of-maximum.js';
import type { WrittenModel, WrittenVariableLoad } from './schema.js';
import { durationText, MONTH_NAMES, MONTHS_EXPECTED, monthsOf } from './time.js';

type File = Document<WrittenModel>;
type Timing = Pick<VariableLoad, 'process' | 'duration' | 'probability'>;
type Refuse = (key: string | KeyPath, reason: string) => Error;

/** Times such as 0.1 h are inexact in binary. */
const ROUND_OFF = 1e-9;
const TWO_SIDED_SHARE = 0.01;
const ALL_MONTHS = MONTH_DAYS.map((_, month) => month);

const isWhole = (count: number) => count > 0.5 && Math.abs(count - Math.round(count)) <= ROUND_OFF * count;

export function wholeSteps(hours: number, stepHours: number, refuse: (reason: string) => Error): number {
  const steps = hours / stepHours;
  if (isWhole(steps)) return Math.round(steps);
  const nearest = [Math.floor(steps), Math.ceil(steps)].filter(Boolean).map((count) => durationText(count * stepHours));
  const fault = `${durationText(hours)} is not a whole number of steps of ${durationText(stepHours)}`;
  throw refuse(`${fault}; give ${nearest.join(' or ')}, or change the step`);
}

function timingOf(load: WrittenVariableLoad, stepHours: number, refuse: Refuse): Timing {
  const { process, rate } = load;
  if (rate !== undefined && load.probability !== undefined) throw refuse('rate', 'give rate or probability, not both');
  const probability = rate === undefined ? (load.probability ?? 1) : rate * load.duration;
  if (probability > 1 + ROUND_OFF) {
    const fault = `this is ${roundedTo(probability, 6)} pulses in each interval of ${durationText(load.duration)}`;
    throw refuse('rate', `${fault}, which can hold only one; lower the rate or shorten the duration`);
  }
  const steps = load.duration / stepHours;
  if (process === 'renewal' && steps < 1 - ROUND_OFF) {
    throw refuse(
      'duration',
      `is shorter than the step of ${durationText(stepHours)}; lengthen it, or shorten the step`,
    );
  }
  const duration =
    process === 'pulse'
      ? wholeSteps(load.duration, stepHours, (reason) => refuse('duration', reason))
      : Math.max(1, steps);
  return { process, duration, probability: probability > 1 - Number.EPSILON * 4 ? 1 : probability };
}

/** The intensity of one pulse, where the file gives that of the maximum. */
function fromMaximum(
  load: WrittenVariableLoad,
  timing: Timing,
  stepHours: number,
  refuse: Refuse,
  warn: (text: string) => void,
) {
  const { intensity, maximumOver: hours, maximumOf } = load;
  if (maximumOf && !(hours && load.reversible))
    throw refuse('maximumOf', 'applies only to a reversible load with maximumOver; remove it');
  if (!hours) return intensity;
  const fail = (reason: string) => refuse('maximumOver', reason);
  if (!intensity || load.intensityByMonth)
    throw fail('needs one intensity for the whole time; give intensity, and no intensityByMonth');
  const season = new Set(load.months ?? ALL_MONTHS);
  if (season.size < 12 && !(isWhole(hours / HOURS_PER_YEAR) && hours <= 10_000 * HOURS_PER_YEAR)) {
    throw fail('a load with a season has its maximum over whole years; give from 1 to 10000 years');
  }
  if (hours < (timing.process === 'pulse' ? load.duration : stepHours))
    throw fail('is shorter than one pulse; lengthen it');
  if (intensity.quantile(0.5) <= 0)
    throw fail('the maximum is mostly below zero; give the load as positive, and reverse its effects');

  const probability = timing.probability * (maximumOf === 'one-direction' ? 0.5 : 1);
  const exposure = exposureOf({ ...timing, probability }, season, hours, stepHours);
  const none = Math.exp(logChanceBelow(exposure, 1));
  const gap = `${roundedTo(100 * none, 3)}% of spans of ${durationText(hours)} hold no pulse`;
  if (none > 0.5)
    throw fail(`${gap}, so their maximum cannot follow this distribution; raise the rate, or use a longer time`);
  if (none > 0.01 + intensity.cdf(0)) warn(`${gap}, so the maximum follows its distribution only above that fractile`);
  return pulseOfMaximum(intensity, exposure);
}

function monthlyIntensities(load: WrittenVariableLoad, usual: Distribution | undefined, refuse: Refuse) {
  const season = new Set(load.months ?? ALL_MONTHS);
  const own = new Map<number, Distribution>();
  for (const [key, intensity] of load.intensityByMonth ?? []) {
    const fail = (reason: string) => refuse(['intensityByMonth', key], reason);
    if (monthsOf(key).length === 0) throw fail(`the key ${mismatch(key, MONTHS_EXPECTED)}`);
    for (const month of monthsOf(key)) {
      if (own.has(month)) throw fail(`${MONTH_NAMES[month]} has an intensity already; give each month once`);
      if (!season.has(month)) throw fail(`the load does not act in ${MONTH_NAMES[month]}; add that to months`);
      own.set(month, intensity);
    }
  }
  const lacking = [...season].filter((month) => !own.has(month) && !usual).map((month) => MONTH_NAMES[month]);
  if (lacking.length === 0) return ALL_MONTHS.map((month) => (season.has(month) && (own.get(month) ?? usual)) || null);
  if (own.size === 0)
    throw refuse('intensity', 'is missing; give a distribution, such as { dist: gumbel, mean: 0.4, cov: 0.25 }');
  throw refuse(
    'intensityByMonth',
    `lacks ${listed(lacking)}; add them, give intensity for the rest, or leave them out of months`,
  );
}

/** The share of its season for which a load's intensity is below zero. */
function negativeShare(months: readonly (Distribution | null)[]): number {
  const days = (share: (intensity: Distribution) => number) =>
    months.reduce((sum, intensity, month) => sum + (intensity ? MONTH_DAYS[month] * share(intensity) : 0), 0);
  return days((intensity) => intensity.cdf(-1e-300)) / days(() => 1);
}

interface Link {
  readonly kind: 'onlyWith' | 'notWith';
  readonly load: number;
  readonly other: number;
}

/** Which loads wait on which. In an exclusive group, each yields to all those before it. */
function linksOf({ value: { loads, exclusive }, errorAt }: File): Link[] {
  const names = [...loads.keys()];
  const indexOf = (name: string, path: KeyPath) => {
    if (!loads.has(name)) throw errorAt(path, `no load is called ${quote(name)}; ${suggestion(name, names)}`);
    if (loads.get(name)?.process === 'permanent')
      throw errorAt(path, `${quote(name)} is permanent and always acts; name variable loads`);
    return names.indexOf(name);
  };
  const links: Link[] = [];
  const waitsOn = names.map((_, load) => new Set([load]));
  const add = (kind: Link['kind'], name: string, otherName: string, path: KeyPath) => {
    const [load, other] = [indexOf(name, path), indexOf(otherName, path)];
    const same = links.find((link) => link.load === load && link.other === other);
    if (same?.kind === kind) return;
    if (same)
      throw errorAt(path, `${quote(name)} would act only with ${quote(otherName)} and never with it; keep one rule`);
    if (load === other) throw errorAt(path, `${quote(name)} cannot depend on itself; name another load`);
    if (waitsOn[other].has(load)) {
      const fix =
        kind === 'notWith'
          ? 'list loads that exclude each other once, in order of priority'
          : 'state the rule on one of them';
      throw errorAt(path, `${quote(name)} and ${quote(otherName)} would each depend on the other; ${fix}`);
    }
    links.push({ kind, load, other });
    for (const reach of waitsOn) if (reach.has(load)) for (const further of waitsOn[other]) reach.add(further);
  };
  for (const [name, load] of loads) {
    if (load.process === 'permanent') continue;
    for (const kind of ['onlyWith', 'notWith'] as const)
      for (const other of load[kind]) add(kind, name, other, ['loads', name, kind]);
  }
  for (const [i, group] of exclusive.entries()) {
    for (const [rank, name] of group.entries())
      for (const other of group.slice(0, rank)) add('notWith', name, other, ['exclusive', i]);
  }
  return links;
}

export function loadsOf(file: File, warnings: string[]): Load[] {
  const stepHours = file.value.step;
  const links = linksOf(file);
  return [...file.value.loads].map(([name, load], index): Load => {
    if (load.process === 'permanent') return { name, ...load };
    const refuse: Refuse = (key, reason) => file.errorAt(['loads', name, ...[key].flat()], reason);
    const timing = timingOf(load, stepHours, refuse);
    const usual = fromMaximum(load, timing, stepHours, refuse, (text) => warnings.push(`load ${quote(name)}: ${text}`));
    const months = monthlyIntensities(load, usual, refuse);
    const linked = (kind: Link['kind']) =>
      links.filter((link) => link.load === index && link.kind === kind).map((link) => link.other);
    return {
      name,
      ...timing,
      intensity: months.find((intensity) => intensity !== null) as Distribution,
      ...(new Set(months).size > 1 && { months }),
      reversible: load.reversible,
      twoSided: load.twoSided ?? (load.reversible || negativeShare(months) >= TWO_SIDED_SHARE * (1 - ROUND_OFF)),
      onlyWith: linked('onlyWith'),
      notWith: linked('notWith'),
    };
  });
}
