// A spectrum-compatible motion: sinusoids of random phase under an envelope, adjusted until the spectrum matches.
import FFT from 'fft.js';
import { Matrix, solve } from 'ml-matrix';
import { threefry } from '../../src/random/threefry.js';
import { keyFor, Purpose } from '../../src/sampling/normals.js';
import { type Motion, periodsBetween } from '../spectrum/motion.js';
import { type ElasticPeak, elasticPeak } from '../spectrum/spectrum.js';
import { type Envelope, isJudged, type TargetSpectrum } from '../spectrum/target.js';

const STEP = 0.005;
/** In Hz. */
const BAND = { low: 0.1, high: 15 };
/** Between the periods that are matched, as a share of the period. A spectrum varies little within its damping. */
const spacingFor = (damping: number) => Math.min(0.04, Math.max(0.02, 0.7 * damping));
/** Of so many neighbouring periods, each round corrects the worst. A spectrum has sharp dips between any fixed few. */
const WATCHED = 3;
const ROUNDS = { scaling: 3, correcting: 20 };
const CLOSE_ENOUGH = 0.05;
/** Some phases cannot be made to fit, and are drawn again. */
const REDRAW = { above: 0.07, times: 4 };
/** Keeps neighbouring periods, whose responses are nearly the same, from being pulled apart. */
const RIDGE = 0.01;
/** The share of each correction that is taken, since a peak may jump to another time. */
const STRIDE = 0.6;

/** After Jennings, Housner and Tsai: a parabola, a plateau and an exponential decay, here to 2%. */
function envelopeAt({ rise, hold, duration }: Envelope, time: number): number {
  return time < rise ? (time / rise) ** 2 : Math.min(1, 0.02 ** ((time - hold) / (duration - hold)));
}

function inner(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** A sum of sinusoids is held as the real and imaginary part of each one's amplitude, from frequency zero up. */
class Sinusoids {
  readonly frequencies: number[];
  private readonly fft: FFT;
  private readonly envelope: Float64Array;

  constructor(envelope: Envelope) {
    const samples = Math.round(envelope.duration / STEP) + 1;
    const size = 2 ** Math.ceil(Math.log2(Math.max(samples, 8000)));
    this.fft = new FFT(size);
    this.envelope = Float64Array.from({ length: samples }, (_, i) => envelopeAt(envelope, i * STEP));
    this.frequencies = Array.from({ length: Math.ceil(BAND.high * size * STEP) }, (_, k) => k / (size * STEP));
  }

  motionOf(amplitudes: Float64Array): Motion {
    const { fft, envelope } = this;
    const [spectrum, sum] = [new Float64Array(2 * fft.size), new Float64Array(2 * fft.size)];
    spectrum.set(amplitudes);
    fft.inverseTransform(sum, spectrum);
    return { step: STEP, acceleration: this.atRest(envelope.map((height, i) => height * fft.size * sum[2 * i])) };
  }

  /** How a peak displacement changes with each amplitude: the transform of the impulse response that leads up to it. */
  slopesOf({ period, time, sign }: ElasticPeak, damping: number): Float64Array {
    const { fft, envelope } = this;
    const omega = (2 * Math.PI) / period;
    const damped = omega * Math.sqrt(1 - damping ** 2);
    const [influence, slopes] = [new Float64Array(fft.size), new Float64Array(2 * fft.size)];
    const forgotten = Math.max(0, Math.floor((time - 7 / (damping * omega)) / STEP));
    for (let i = forgotten; i < envelope.length && i * STEP < time; i++) {
      const age = time - i * STEP;
      influence[i] = (-sign * envelope[i] * STEP * Math.exp(-damping * omega * age) * Math.sin(damped * age)) / damped;
    }
    fft.realTransform(slopes, influence);
    return slopes.subarray(0, 2 * this.frequencies.length);
  }

  /** Takes away envelope x (a + b t), so that the ground ends with no velocity and where it began. */
  private atRest(acceleration: Float64Array): Float64Array {
    const ramp = this.envelope.map((_, i) => i);
    const level = ramp.map(() => 1);
    const shapes = [this.envelope, this.envelope.map((height, i) => height * i)];
    const moments = (of: Float64Array) => [inner(of, level), inner(of, ramp)];
    const system = new Matrix(shapes.map(moments)).transpose();
    const [a, b] = solve(system, Matrix.columnVector(moments(acceleration))).to1DArray();
    return acceleration.map((value, i) => value - a * shapes[0][i] - b * shapes[1][i]);
  }
}

/** The least change, relative to each amplitude's usual size, that would remove the misfits if no peak moved in time. */
function correction(slopes: readonly Float64Array[], sizes: Float64Array, misfits: readonly number[]): Float64Array {
  const rows = slopes.map((row) => row.map((slope, i) => slope * sizes[i]));
  const gram = new Matrix(rows.length, rows.length);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = inner(rows[i], rows[j]) * (i === j ? 1 + RIDGE : 1);
      gram.set(i, j, entry).set(j, i, entry);
    }
  }
  const weights = solve(gram, Matrix.columnVector(misfits)).to1DArray();
  return sizes.map((size, i) => size * rows.reduce((total, row, j) => total + weights[j] * row[i], 0));
}

function matched(target: TargetSpectrum, envelope: Envelope, phaseOf: (sinusoid: number) => number) {
  const { from, to, damping } = target;
  const sinusoids = new Sinusoids(envelope);
  const periods = periodsBetween(from, to, Math.ceil(Math.log(to / from) / spacingFor(damping)) * WATCHED);
  const assess = (amplitudes: Float64Array) => {
    const motion = sinusoids.motionOf(amplitudes);
    const peaks = periods.map((period) => elasticPeak(motion, period, damping));
    const ratios = peaks.map(({ period, psa }) => target.at(period) / psa);
    const misfits = ratios.map((ratio, j) => Math.abs(1 / ratio - 1) * (isJudged(periods[j]) ? 1 : 0.5));
    return { amplitudes, motion, peaks, ratios, worst: Math.max(...misfits) };
  };

  // Random vibration theory gives the first shape, which fades beyond the periods that are matched.
  const frequencyAt = (i: number) => sinusoids.frequencies[i >> 1];
  const sizes = Float64Array.from({ length: 2 * sinusoids.frequencies.length }, (_, i) => {
    const [period, frequency] = [Math.min(to, Math.max(from, 1 / frequencyAt(i))), frequencyAt(i)];
    const fade = Math.min(period * frequency, 1 / (period * frequency)) ** 3;
    return frequency < BAND.low ? 0 : fade * target.at(period) * Math.sqrt(period);
  });
  let state = assess(sizes.map((size, i) => size * (i % 2 ? Math.sin : Math.cos)(phaseOf(i >> 1))));

  const nearestPeriod = (i: number) => {
    const place = Math.round(((periods.length - 1) * Math.log(1 / (frequencyAt(i) * from))) / Math.log(to / from));
    return Math.min(periods.length - 1, Math.max(0, place));
  };
  for (let round = 0; round < ROUNDS.scaling; round++) {
    const { amplitudes, ratios } = state;
    state = assess(amplitudes.map((amplitude, i) => amplitude * ratios[nearestPeriod(i)]));
  }

  // Scaling alone stalls near 15%, since each period responds to many sinusoids. Newton steps take it from there.
  let best = state;
  for (let round = 0; round < ROUNDS.correcting && best.worst > CLOSE_ENOUGH; round++) {
    const { amplitudes, peaks, ratios } = state;
    const worst = [...periods.keys()].filter((j) => {
      const group = ratios.slice(j - (j % WATCHED), j - (j % WATCHED) + WATCHED).map((ratio) => Math.abs(ratio - 1));
      return group.indexOf(Math.max(...group)) === j % WATCHED;
    });
    const slopes = worst.map((j) => sinusoids.slopesOf(peaks[j], damping));
    const change = correction(
      slopes,
      sizes,
      worst.map((j) => STRIDE * peaks[j].sd * (ratios[j] - 1)),
    );
    state = assess(amplitudes.map((amplitude, i) => amplitude + change[i]));
    if (state.worst < best.worst) best = state;
  }
  return best;
}

export function synthesise(target: TargetSpectrum, seed: number, envelope = target.envelope): Motion {
  const key = keyFor(seed, Purpose.phases);
  const attempt = (draw: number) =>
    matched(target, envelope, (sinusoid) => (2 * Math.PI * threefry([sinusoid, draw, 0, 0], key)[0]) / 2 ** 32);
  let best = attempt(0);
  for (let draw = 1; draw < REDRAW.times && best.worst > REDRAW.above; draw++) {
    const other = attempt(draw);
    if (other.worst < best.worst) best = other;
  }
  return best.motion;
}
