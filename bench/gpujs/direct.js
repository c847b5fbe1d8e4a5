// The direct method in gpu.js, for up to four variable loads. Its kernels have no scatter or atomics with which to
// compact steps, so they pass over every step, and skip the arithmetic where no load has changed.

const CHUNK_STEPS = 1000;

// gpu.js compiles these functions from their text, and gives them `this.thread` and `this.constants`.

function pulses() {
  let x = 0;
  if (Math.random() < this.constants.probability) {
    const e = -Math.log(Math.max(Math.random(), 1e-12));
    if (this.constants.family === 2) x = -Math.log(Math.max(e, 1e-12));
    else x = Math.sqrt(2 * e) * Math.cos(2 * Math.PI * Math.random());
    x = this.constants.location + this.constants.scale * x;
    if (this.constants.family === 1) x = Math.exp(x);
    if (this.constants.reversible === 1 && Math.random() < 0.5) x = -x;
  }
  return x;
}

function everyStep(pulses) {
  return pulses[Math.floor((this.thread.x + 0.5) / this.constants.duration)];
}

/** One thread takes four targets, the most that a kernel can return, through one chunk of steps. */
function chunkMaxima(pathA, pathB, pathC, pathD, effects) {
  const t = 4 * this.thread.x;
  const a = [effects[0][t], effects[0][t + 1], effects[0][t + 2], effects[0][t + 3]];
  const b = [effects[1][t], effects[1][t + 1], effects[1][t + 2], effects[1][t + 3]];
  const c = [effects[2][t], effects[2][t + 1], effects[2][t + 2], effects[2][t + 3]];
  const d = [effects[3][t], effects[3][t + 1], effects[3][t + 2], effects[3][t + 3]];
  let best0 = -1e30;
  let best1 = -1e30;
  let best2 = -1e30;
  let best3 = -1e30;
  let before = -1e30;
  for (let i = 0; i < this.constants.chunkSteps; i++) {
    const step = this.thread.y * this.constants.chunkSteps + i;
    const w = pathA[step];
    const x = pathB[step];
    const y = pathC[step];
    const z = pathD[step];
    if (w + x + y + z !== before) {
      before = w + x + y + z;
      best0 = Math.max(best0, a[0] * w + b[0] * x + c[0] * y + d[0] * z);
      best1 = Math.max(best1, a[1] * w + b[1] * x + c[1] * y + d[1] * z);
      best2 = Math.max(best2, a[2] * w + b[2] * x + c[2] * y + d[2] * z);
      best3 = Math.max(best3, a[3] * w + b[3] * x + c[3] * y + d[3] * z);
    }
  }
  return [best0, best1, best2, best3];
}

/** A normal or lognormal intensity, which is too little work for a kernel. */
function permanentIntensity({ family, location, scale }) {
  const x = location + scale * Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
  return family === 1 ? Math.exp(x) : x;
}

/** Returns the function that runs one history to each target's largest severity. */
globalThis.directMethod = (mode, { steps, loads }) => {
  const gpu = new globalThis.GPU.GPU({ mode });
  const kernel = (body, settings) => gpu.createKernel(body, { precision: 'single', asyncMode: true, ...settings });
  const variable = loads.filter(({ duration }) => duration > 0);
  const effects = variable.map((load) => load.effects);
  const paths = variable.map(({ effects, ...constants }) => {
    const draw = kernel(pulses, { output: [Math.ceil(steps / constants.duration)], constants, pipeline: true });
    const spread = kernel(everyStep, { output: [steps], constants, pipeline: true });
    return constants.duration === 1 ? draw : async () => spread(await draw());
  });
  const reduce = kernel(chunkMaxima, {
    output: [effects[0].length / 4, steps / CHUNK_STEPS],
    constants: { chunkSteps: CHUNK_STEPS },
    constantTypes: { chunkSteps: 'Integer' },
  });
  return async () => {
    const chunks = await reduce(...(await Promise.all(paths.map((path) => path()))), effects);
    const severities = effects[0].map((_, t) => Math.max(...chunks.map((quads) => quads[t >> 2][t & 3])));
    for (const load of loads.filter(({ duration }) => duration === 0)) {
      const intensity = permanentIntensity(load);
      for (const [t, effect] of load.effects.entries()) severities[t] += effect * intensity;
    }
    return severities;
  };
};
