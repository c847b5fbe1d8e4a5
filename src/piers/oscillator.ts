// The single-mass pier, and the coefficients that both time-history kernels step with.
//
// The linear acceleration method is implicit: a step ends at u = p - F / 6, where p is known and F is the restoring
// force at u, in the units below. So p is the stretch of the pier's spring with a second spring, of flexibility 1/6, in
// series. Straight lines of the hysteresis stay straight when drawn against p, and the kernels follow them there.
// That solves each step exactly, with no iteration.

export type Hysteresis = 'bilinear' | 'trilinear';

/** In kN, m, t and s. */
export interface Oscillator {
  readonly mass: number;
  /** Share of critical damping at the initial stiffness. */
  readonly damping: number;
  readonly yieldForce: number;
  readonly yieldDisplacement: number;
  /** The top of the skeleton. */
  readonly maxForce: number;
  readonly maxDisplacement: number;
  /** Slope past the top, below 0. */
  readonly degradingStiffness: number;
  /** Unloading aims at the point of the elastic line at -alpha times yield. */
  readonly alpha: number;
  /** Energy E dissipated in one direction brings the other's falling branch nearer by beta E / yieldForce. */
  readonly beta: number;
  /** The pier has collapsed once its strength has fallen to this share of maxForce. */
  readonly collapseStrength: number;
}

/** An oscillator under a multiple of the ground motion. */
export interface Trial {
  readonly oscillator: Oscillator;
  readonly scale: number;
}

/** Magnitudes, in m and kN. They mean nothing once the pier has collapsed. */
export interface Response {
  readonly peakDisplacement: number;
  readonly peakForce: number;
  readonly residualDisplacement: number;
  readonly collapsed: boolean;
}

export const periodOf = ({ mass, yieldForce, yieldDisplacement }: Oscillator): number =>
  2 * Math.PI * Math.sqrt((mass * yieldDisplacement) / yieldForce);

/** A ground motion must be a whole number of these. As in pier_history.wgsl. */
export const BLOCK_STEPS = 8;

/** Numbers per trial that a kernel reads. Shader counterpart: `Pier` in pier_history.wgsl. */
export const COEFFICIENTS = 12;
/** Numbers per trial that a kernel gives: peak displacement, peak force, residual displacement and strength left. */
export const OUTCOMES = 4;

const dashpot = (pier: Oscillator, step: number) => (4 * Math.PI * pier.damping * step) / periodOf(pier);

/** A kernel measures a force by the change that it makes to the travel per step. This is 1 kN, in m. */
export const forceUnit = (pier: Oscillator, step: number): number =>
  step ** 2 / (pier.mass * (1 + dashpot(pier, step) / 2));

export function coefficientsOf(trials: readonly Trial[], step: number): Float64Array<ArrayBuffer> {
  const packed = new Float64Array(COEFFICIENTS * trials.length);
  trials.forEach(({ oscillator: pier, scale }, index) => {
    const unit = forceUnit(pier, step);
    const yieldForce = unit * pier.yieldForce;
    const maxForce = unit * pier.maxForce;
    const yieldStretch = pier.yieldDisplacement + yieldForce / 6;
    const maxStretch = pier.maxDisplacement + maxForce / 6;
    const hardening = (maxForce - yieldForce) / (maxStretch - yieldStretch);
    const falling = 1 / (1 / (unit * pier.degradingStiffness) + 1 / 6);
    const viscosity = dashpot(pier, step);
    packed.set(
      [
        -scale * unit * pier.mass,
        viscosity / (1 + viscosity / 2),
        yieldStretch,
        yieldForce / yieldStretch,
        yieldForce - hardening * yieldStretch,
        hardening,
        maxForce - falling * maxStretch,
        falling,
        pier.alpha * yieldStretch,
        pier.alpha * yieldForce,
        (-falling * pier.beta) / yieldForce,
        pier.collapseStrength * maxForce,
      ],
      COEFFICIENTS * index,
    );
  });
  return packed;
}

export function responsesOf(trials: readonly Trial[], step: number, outcomes: ArrayLike<number>): Response[] {
  return trials.map(({ oscillator }, index) => ({
    peakDisplacement: outcomes[OUTCOMES * index],
    peakForce: outcomes[OUTCOMES * index + 1] / forceUnit(oscillator, step),
    residualDisplacement: Math.abs(outcomes[OUTCOMES * index + 2]),
    collapsed: !(outcomes[OUTCOMES * index + 3] > 0),
  }));
}
