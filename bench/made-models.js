// The suite's models that are made from a seed: one of 32 loads, and others of any size and kind. All are synthetic.

/** Uniform variables from a linear congruential generator, which is good enough to pick a model. */
function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state = Math.imul(state, 1664525) + 1013904223;
    return (state >>> 8) / 2 ** 24;
  };
}

const INTENSITIES = [
  { dist: 'gumbel', mean: 0.4, cov: 0.25 },
  { dist: 'normal', mean: 0, sd: 0.24 },
  { dist: 'lognormal', mean: 0.16, cov: 0.6 },
  { dist: 'lognormal', mean: 0.05, cov: 1.5 },
  { dist: 'weibull', shape: 2, scale: 0.3 },
  { dist: 'exponential', mean: 0.12 },
  { dist: 'gamma', mean: 0.25, cov: 0.7 },
  { dist: 'uniform', min: -0.9, max: 1 },
];

/** Loads last from one step to years, and come from twice a lifetime to all the time. */
function modelFrom(random, { years, stepHours, loads: count, rows }) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const steps = (years * 8760) / stepHours;
  const loads = { D: { process: 'permanent', intensity: { dist: 'normal', mean: 1, cov: 0.05 } } };
  for (let i = 1; i < count; i++) {
    const duration = pick([1, 1, 1, 2, 3, 12, 12, 60, 400, Math.round(steps / 10)]);
    loads[`Q${i}`] = {
      process: pick(['pulse', 'pulse', 'renewal']),
      duration: `${duration * stepHours} h`,
      probability: Math.min(1, (2 * (steps / 2) ** random() * duration) / steps),
      reversible: random() < 0.25,
      intensity: pick(INTENSITIES),
    };
  }
  const effect = () => (random() < 0.2 ? 0 : Math.round(1000 * random() - 500));
  const effects = Array.from({ length: rows }, (_, row) => ({
    section: `S${row + 1}`,
    effect: 'M',
    ...Object.fromEntries(Object.keys(loads).map((name) => [name, name === 'D' ? 500 : effect()])),
  }));
  return { period: `${years} years`, step: `${stepHours} h`, loads, effects };
}

export const manyLoads = (loads) => modelFrom(randomFrom(loads), { years: 100, stepHours: 2, loads, rows: 100 });

export function randomModel(seed) {
  const random = randomFrom(seed);
  const spread = (least, most) => Math.round(least * (most / least) ** random());
  const [years, stepHours] = [random() < 0.5 ? 50 : 100, [1, 2, 6, 24][Math.floor(4 * random())]];
  return modelFrom(random, { years, stepHours, loads: spread(3, 16), rows: spread(5, 300) });
}
