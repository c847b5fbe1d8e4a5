// Load models of any size that need no file, for checking and measuring a device.
import { distributionSchema } from '../../src/distributions/schema.js';
import type { Load, LoadModel, Target, VariableLoad } from '../../src/model/model.js';

const STEPS_A_YEAR = 4380;

function pulses(name: string, intensity: object, settings: Partial<VariableLoad>): VariableLoad {
  const usual = { duration: 1, probability: 1, reversible: false, twoSided: false, onlyWith: [], notWith: [] };
  return { name, process: 'pulse', intensity: distributionSchema.parse(intensity), ...usual, ...settings };
}

const dead: Load = {
  name: 'D',
  process: 'permanent',
  intensity: distributionSchema.parse({ dist: 'normal', mean: 1, cov: 0.05 }),
};
const traffic = pulses('L', { dist: 'gumbel', mean: 0.4, cov: 0.25 }, { probability: 1 / 6 });
const temperature = pulses('TH', { dist: 'normal', mean: 0, sd: 0.24 }, { duration: 12 });
const storms = (name: string) =>
  pulses(name, { dist: 'lognormal', mean: 0.16, cov: 0.6 }, { probability: 12 / STEPS_A_YEAR, reversible: true });

/** Effects that swing along the girder, each load's at its own pitch. */
function modelOf(loads: readonly Load[], years: number, targetCount: number): LoadModel {
  const targets = Array.from({ length: targetCount }, (_, t): Target => {
    const effects = loads.map((_, load) => 1000 * Math.sin((1 + (t >> 1)) * Math.sqrt(2 + load)));
    const scale = effects.reduce((sum, effect) => sum + Math.abs(effect), 0);
    return { section: `S${t >> 1}`, effect: 'M', extreme: t % 2 ? 'min' : 'max', effects, scale };
  });
  return {
    name: 'synthetic bridge',
    steps: years * STEPS_A_YEAR,
    stepHours: 2,
    histories: 1000,
    seed: 1,
    loads,
    targets,
  };
}

/** 100 years of dead load and so many variable ones: traffic, temperature, and then rare storms. */
export function syntheticBridge({ targets, loads }: { targets: number; loads: number }): LoadModel {
  const variable = Array.from({ length: loads }, (_, i) => [traffic, temperature][i] ?? storms(`W${i}`));
  return modelOf([dead, ...variable], 100, targets);
}

/** Every kind of load that the kernels have a path for, over a period long enough to be screened. */
export function everyKindOfLoad(): LoadModel {
  const snow = pulses('SW', { dist: 'gamma', mean: 0.3, cov: 0.5 }, { process: 'renewal', duration: 40 });
  const months = Array.from({ length: 12 }, (_, month) => (month < 3 || month === 11 ? snow.intensity : null));
  const windOnTraffic = { ...storms('WL'), duration: 5, probability: 0.1, onlyWith: [1] };
  return modelOf([dead, traffic, temperature, { ...snow, months }, windOnTraffic], 25, 40);
}
