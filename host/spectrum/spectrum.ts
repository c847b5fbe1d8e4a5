// Elastic response spectra. The recurrence is exact for a motion that is linear between samples (Nigam and Jennings).
import type { Motion } from './motion.js';

export const STANDARD_DAMPING = 0.05;
/** A peak between two steps is then missed by at most 0.2%. */
const STEPS_PER_PERIOD = 50;

/** In metres and seconds. `sv` is the true relative velocity, and `sa` the true absolute acceleration. */
export interface Ordinate {
  readonly period: number;
  readonly sd: number;
  readonly sv: number;
  readonly sa: number;
  readonly psa: number;
}

export interface ElasticPeak extends Ordinate {
  /** When the displacement peaks, and its sign. */
  readonly time: number;
  readonly sign: number;
}

export function elasticPeak({ step, acceleration }: Motion, period: number, damping: number): ElasticPeak {
  const omega = (2 * Math.PI) / period;
  const stiffness = omega ** 2;
  const viscosity = 2 * damping * omega;
  const parts = Math.ceil((STEPS_PER_PERIOD * step) / period);
  const h = step / parts;
  const damped = omega * Math.sqrt(1 - damping ** 2);
  const decay = Math.exp(-damping * omega * h);
  const [cos, sin] = [decay * Math.cos(damped * h), (decay * Math.sin(damped * h)) / damped];
  const [uu, uv, vu, vv] = [cos + damping * omega * sin, sin, -stiffness * sin, cos - damping * omega * sin];

  let [u, v, sd, sv, sa, time, sign] = [0, 0, 0, 0, 0, 0, 1];
  // A long period may peak after the ground has come to rest.
  const samples = acceleration.length + Math.ceil(period / step);
  for (let i = 0; i < samples; i++) {
    const start = i < acceleration.length ? acceleration[i] : 0;
    const end = i + 1 < acceleration.length ? acceleration[i + 1] : 0;
    // The response is the steady one to a ramp, and a free vibration about it.
    const steadyV = (start - end) / (step * stiffness);
    let steadyU = -(start + viscosity * steadyV) / stiffness;
    for (let part = 1; part <= parts; part++) {
      const freeU = u - steadyU;
      const freeV = v - steadyV;
      steadyU += steadyV * h;
      u = steadyU + uu * freeU + uv * freeV;
      v = steadyV + vu * freeU + vv * freeV;
      if (Math.abs(u) > sd) {
        sd = Math.abs(u);
        time = i * step + part * h;
        sign = Math.sign(u);
      }
      if (Math.abs(v) > sv) sv = Math.abs(v);
      if (Math.abs(stiffness * u + viscosity * v) > sa) sa = Math.abs(stiffness * u + viscosity * v);
    }
  }
  return { period, sd, sv, sa, psa: stiffness * sd, time, sign };
}

export function responseSpectrum(motion: Motion, periods: readonly number[], damping = STANDARD_DAMPING): Ordinate[] {
  return periods.map((period) => {
    const { time: _time, sign: _sign, ...ordinate } = elasticPeak(motion, period, damping);
    return ordinate;
  });
}

const SI_PANELS = 30;

/** The mean of the 5% velocity spectrum from 0.9 T to 1.2 T, in m/s: equation 9 of Kitahara and Itoh. */
export function spectrumIntensity(motion: Motion, period: number): number {
  let total = 0;
  for (let i = 0; i <= SI_PANELS; i++) {
    const { sv } = elasticPeak(motion, period * (0.9 + (0.3 * i) / SI_PANELS), STANDARD_DAMPING);
    total += i === 0 || i === SI_PANELS ? sv / 2 : sv;
  }
  return total / SI_PANELS;
}
