// The response surface method: fit a surface about a centre, find its design point, move there, and repeat.
import { normalCdf } from '../../src/distributions/standard-normal.js';
import { AnalysisError } from '../../src/errors.js';
import type { Formula } from '../../src/limit-state/formula.js';
import { distance, moved, norm, type Vector, zeros } from '../../src/vector.js';
import { significant } from '../format.js';
import type { Search } from './design-points.js';
import { describePoint } from './form.js';
import type { Margin } from './margin.js';
import { type Descent, nearestPoint } from './nearest-point.js';
import { type ByName, byName } from './problem.js';
import { compositeDesign, FULL_FACTORIAL, fitSurface, type Polynomial, polynomialTerms } from './surface.js';

export interface RsmSettings {
  /** Besides a constant. The default is quadratic for up to four variables, and squares for more. */
  readonly terms?: Polynomial | readonly Formula[];
  /** Of the first design's corners from its centre, in standard deviations. */
  readonly spread?: number;
  /** On the change in beta, and on the design point's distance from the true limit surface. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** The method used on the last surface. */
  readonly analysis?: 'form' | 'sorm';
}

export interface RsmStep {
  /** By FORM on this step's surface, unless the move to its design point was cut short. */
  readonly beta: number;
  readonly pf: number;
  readonly designPoint: ByName;
  /** The true limit state at that design point. */
  readonly limitState: number;
  /** How far the design point lies from the design's centre, in standard deviations. */
  readonly move: number;
  readonly spread: number;
  /** So far. */
  readonly evaluations: number;
  /** The design, centre first. */
  readonly points: readonly ByName[];
}

export interface Rsm {
  readonly steps: readonly RsmStep[];
  /** The last surface, and its design point. */
  readonly surface: Margin;
  readonly search: Search;
  readonly warnings: readonly string[];
}

/** Of one move, in standard deviations. A surface says little about what lies further from its design. */
const LONGEST_MOVE = 10;
/** A design shrinks as it settles, but not so far that a solver's noise would shape the surface. */
const LEAST_SHRINKAGE = 1 / 8;

/** The surface's design point, looked for from within the design, since a polynomial has false ones far away. */
async function designPointOf(surface: Margin, side: 1 | -1, design: readonly Vector[]): Promise<Descent | undefined> {
  const region = surface.whole(side);
  for (const start of design.slice(0, 9)) {
    const descent = await nearestPoint(region, start, surface.tolerance);
    if (descent.status === 'converged') return descent;
  }
  return undefined;
}

export async function responseSurface(margin: Margin, settings: RsmSettings = {}): Promise<Rsm> {
  const { space } = margin;
  const { terms = space.dimension <= FULL_FACTORIAL ? 'quadratic' : 'squares' } = settings;
  const { spread: widest = 1, tolerance = 0.005, maxIterations = 20 } = settings;
  const named = (u: Vector) => byName(space.variables, space.physical(u));
  const steps: RsmStep[] = [];
  const failure = (cause: string, u: Vector, advice: string) => {
    const betas = steps.length > 0 ? ` Beta went ${steps.map(({ beta }) => beta.toFixed(3)).join(', ')}.` : '';
    return new AnalysisError(
      `The response surface did not converge: ${cause} at the last iterate, ${describePoint(margin, u)}.${betas} ${advice}`,
    );
  };

  let centre: Vector = zeros(space.dimension);
  let atCentre = await margin.value(centre);
  let spread = widest;
  let longestMove = LONGEST_MOVE;
  let nearestCrossed = Infinity;
  const side = atCentre >= 0 ? 1 : -1;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const termsOf = (kind: typeof terms) =>
      typeof kind === 'string' ? polynomialTerms(kind, space, space.physical(centre)) : kind;
    const design = [centre, ...compositeDesign(space, termsOf(terms)).map((offset) => moved(centre, offset, spread))];
    const values = [atCentre, ...(await margin.values(design.slice(1)))];
    const gap = values.findIndex((value) => !Number.isFinite(value));
    if (gap >= 0) throw failure('the limit state is undefined', design[gap], 'Try a smaller spread.');

    const crossed = design.filter((_, i) => side * values[i] < 0);
    nearestCrossed = Math.min(nearestCrossed, ...crossed.map(norm));

    const physical = design.map((u) => space.physical(u));
    const fit = (kind: typeof terms) => margin.withLimitState(fitSurface(termsOf(kind), physical, values));
    let surface = fit(terms);
    let found = await designPointOf(surface, side, design);
    const isFallback = !found;
    if (!found) {
      // Far from failure, a curved surface may turn back before it reaches zero. A plane still points the way.
      surface = fit('linear');
      found = await designPointOf(surface, side, design);
    }
    if (!found)
      throw failure(
        'the surface never reaches zero',
        centre,
        'Check that the limit state can fail, or try other terms.',
      );

    const wanted = distance(found.u, centre);
    const [last, beforeLast] = [steps.at(-1), steps.at(-2)];
    // Moves that do not shorten are a swing between two surfaces, each of which points at the other.
    if (last && beforeLast && wanted > 0.7 * last.move && wanted > 2 * spread)
      longestMove = Math.min(longestMove, last.move / 2);
    const move = Math.min(wanted, Math.max(longestMove, spread));
    const next = move < wanted ? moved(centre, moved(found.u, centre, -1), move / wanted) : found.u;
    const limitState = await margin.value(next);
    const beta = side * norm(next);
    const change = Math.abs(beta - (last?.beta ?? Infinity));
    const { evaluations } = margin;
    steps.push({
      beta,
      pf: normalCdf(-beta),
      designPoint: named(next),
      limitState,
      move,
      spread,
      evaluations,
      points: design.map(named),
    });

    const miss = Math.abs(limitState) / norm(await surface.gradient(next, 0));
    if (!isFallback && change <= tolerance && miss <= tolerance && wanted <= spread) {
      const doubt =
        `One run crossed the limit state only ${nearestCrossed.toFixed(3)} standard deviations out, so the response ` +
        'surface has settled on a design point that is not the nearest. Use a sampling method.';
      const warnings = nearestCrossed < Math.abs(beta) - 4 * tolerance ? [doubt] : [];
      return { steps, surface, search: { side, points: [found], strays: [], isComplete: true }, warnings };
    }
    // Once the design point lies within the design, or beta stops settling, what is left is the surface's misfit.
    const isSwinging = last && beforeLast && change > 0.7 * Math.abs(last.beta - beforeLast.beta);
    if (move < spread || isSwinging) spread = Math.max(spread / 2, widest * LEAST_SHRINKAGE);
    [centre, atCentre] = [next, limitState];
  }
  throw failure(
    `after ${maxIterations} iterations the limit state is ${significant(atCentre)}`,
    centre,
    'Try other terms or another spread, or a sampling method if the limit state has kinks.',
  );
}
