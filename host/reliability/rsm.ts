// The response surface method: fit a surface about a centre, find its design point, move there, and repeat.

import { AnalysisError } from '../../src/base/errors.js';
import { normalCdf } from '../../src/distributions/standard-normal.js';
import type { Formula } from '../../src/expression/formula.js';
import { distance, dot, moved, norm, type Vector, zeros } from '../../src/math/vector.js';
import { significant } from '../report/format.js';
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

/** A surface, its design point, and the true limit state at the point moved to on the way there. */
interface Trial {
  readonly surface: Margin;
  readonly found: Descent;
  readonly next: Vector;
  readonly atNext: number;
}

/** The limit state at a centre and at the rest of a design about it. */
interface Runs {
  readonly design: readonly Vector[];
  readonly values: Vector;
}

type Terms = NonNullable<RsmSettings['terms']>;

function termsAbout({ space }: Margin, terms: Terms, centre: Vector): readonly Formula[] {
  return typeof terms === 'string' ? polynomialTerms(terms, space, space.physical(centre)) : terms;
}

/** Undefined if the fitted surface has no design point. The move is no longer than `reach`. */
async function trial(
  margin: Margin,
  side: 1 | -1,
  terms: Terms,
  { design, values }: Runs,
  reach: number,
): Promise<Trial | undefined> {
  const [centre] = design;
  const physical = design.map((u) => margin.space.physical(u));
  const surface = margin.withLimitState(fitSurface(termsAbout(margin, terms, centre), physical, values));
  // The search starts within the design, since a polynomial has false design points far from it.
  for (const start of design.slice(0, 9)) {
    const found = await nearestPoint(surface.whole(side), start, surface.tolerance);
    if (found.status !== 'converged') continue;
    const move = moved(found.u, centre, -1);
    const next = norm(move) > reach ? moved(centre, move, reach / norm(move)) : found.u;
    return { surface, found, next, atNext: await margin.value(next) };
  }
  return undefined;
}

function doubtsAbout(
  margin: Margin,
  beta: number,
  side: 1 | -1,
  history: readonly Runs[],
  tolerance: number,
): string[] {
  const crossed = history.flatMap(({ design, values }) => design.filter((_, i) => side * values[i] < 0));
  const nearest = crossed.reduce((least, u) => Math.min(least, norm(u)), Infinity);
  const warnings = [];
  if (nearest < Math.abs(beta) - 4 * tolerance) {
    warnings.push(
      `One run crossed the limit state only ${nearest.toFixed(3)} standard deviations out, so the response surface ` +
        'has settled on a design point that is not the nearest. Use a sampling method.',
    );
  }
  if (margin.regions(side).length > 1) {
    warnings.push(
      'The limit state has several branches, and a response surface follows only one. Check with sampling.',
    );
  }
  return warnings;
}

export async function responseSurface(margin: Margin, settings: RsmSettings = {}): Promise<Rsm> {
  const { space } = margin;
  const { terms = space.dimension <= FULL_FACTORIAL ? 'quadratic' : 'squares' } = settings;
  const { spread: widest = 1, tolerance = 0.005, maxIterations = 20 } = settings;
  const named = (u: Vector) => byName(space.variables, space.physical(u));
  const steps: RsmStep[] = [];
  const history: Runs[] = [];
  const failure = (cause: string, u: Vector, advice: string) => {
    const betas = steps.length > 0 ? ` Beta went ${steps.map(({ beta }) => beta.toFixed(3)).join(', ')}.` : '';
    const where = `at the last iterate, ${describePoint(margin, u)}`;
    return new AnalysisError(`The response surface did not converge: ${cause} ${where}.${betas} ${advice}`);
  };

  let centre: Vector = zeros(space.dimension);
  let atCentre = await margin.value(centre);
  let lastMove = centre;
  let [spread, reach] = [widest, LONGEST_MOVE];
  const side = atCentre >= 0 ? 1 : -1;
  while (steps.length < maxIterations) {
    const others = compositeDesign(space, termsAbout(margin, terms, centre)).map((offset) =>
      moved(centre, offset, spread),
    );
    const runs = { design: [centre, ...others], values: [atCentre, ...(await margin.values(others))] };
    history.push(runs);
    const gap = runs.design.find((_, i) => !Number.isFinite(runs.values[i]));
    if (gap) throw failure('the limit state is undefined', gap, 'Try a smaller spread.');

    // Far from the limit surface, a curved fit may never reach zero, or do so where the limit state does not.
    // A plane still points the way.
    const curved = await trial(margin, side, terms, runs, reach);
    const isAstray =
      !curved || (distance(curved.next, centre) > 2 * spread && !(Math.abs(curved.atNext) < Math.abs(atCentre) / 2));
    const plane = isAstray ? await trial(margin, side, 'linear', runs, reach) : undefined;
    const best = plane && !(Math.abs(curved?.atNext ?? Infinity) <= Math.abs(plane.atNext)) ? plane : curved;
    if (!best)
      throw failure(
        'the surface never reaches zero',
        centre,
        'Check that the limit state can fail, or try other terms.',
      );

    const { surface, found, next, atNext } = best;
    const move = moved(next, centre, -1);
    const beta = side * norm(next);
    const change = Math.abs(beta - (steps.at(-1)?.beta ?? Infinity));
    const { evaluations } = margin;
    const points = runs.design.map(named);
    steps.push({
      beta,
      pf: normalCdf(-beta),
      designPoint: named(next),
      limitState: atNext,
      move: norm(move),
      spread,
      evaluations,
      points,
    });

    const miss = Math.abs(atNext) / norm(await surface.gradient(next, 0));
    const isInside = next === found.u && norm(move) <= spread;
    if (best === curved && isInside && change <= tolerance && miss <= tolerance) {
      const search = { side, points: [found], strays: [], isComplete: true } as const;
      return { steps, surface, search, warnings: doubtsAbout(margin, beta, side, history, tolerance) };
    }
    // A move that undoes the last is a swing between two surfaces, each of which points at the other.
    const isSwinging = dot(move, lastMove) < -0.5 * dot(lastMove, lastMove);
    reach = isSwinging ? norm(move) / 2 : Math.min(LONGEST_MOVE, Math.max(reach, 2 * norm(move)));
    // Once the design point lies within the design, what is left is the surface's misfit, which a smaller design cuts.
    if (isInside || isSwinging) spread = Math.max(spread / 2, widest * LEAST_SHRINKAGE);
    [centre, atCentre, lastMove] = [next, atNext, move];
  }
  const cause = `after ${maxIterations} iterations the limit state is ${significant(atCentre)}`;
  throw failure(cause, centre, 'Try other terms or another spread, or a sampling method if the limit state has kinks.');
}
