// From every target's own factors to a few combinations: group, merge, drop and round.
import { type Candidate, candidateOf, Draft, toleranceOf } from './draft.js';
import { fit } from './fit.js';
import { bit, ceilingOf, covers, dot, type Problem, type Row, type Vector } from './problem.js';

/** Candidates to start from, beyond the number wanted. */
const SPARE_CANDIDATES = 24;
/** Targets whose own factors differ by less than this share of their scale start in one candidate. */
const SIMILAR = 0.01;
/** A combination, or a load in one, must save this much mean excess to earn its place. */
const WORTHWHILE = 5e-4;
/** How many of the likeliest removals are tried in full, once the table is within this many of its final size. */
const TRIALS = 3;
const TRIALS_WITHIN = 6;
/** Each pass over the table tries every combination afresh, as so many parts. */
const PARTS_BY_PASS = [2, 3, 2, 4];
/** A factor below this share of its load's highest is tried at zero. */
const SLIGHT = 0.15;

interface Group {
  readonly rows: readonly Row[];
  readonly mean: Vector;
  /** The column in which the rows' own factors differ most, and by how much, weighted by their effects. */
  readonly widest: number;
  readonly spread: number;
}

function groupOf({ lower }: Problem, rows: readonly Row[]): Group {
  const total = (term: (row: Row) => number) => rows.reduce((sum, row) => sum + term(row), 0);
  const mean = lower.map((least, i) => {
    const weight = total(({ coefficients }) => coefficients[i]);
    return weight > 0 ? Math.max(least, total(({ coefficients, own }) => coefficients[i] * own[i]) / weight) : least;
  });
  const spreads = mean.map((middle, i) =>
    total(({ coefficients, own }) => coefficients[i] * Math.abs(own[i] - middle)),
  );
  const spread = Math.max(...spreads);
  return { rows, mean, spread, widest: spreads.indexOf(spread) };
}

/** Groups the rows by their loads, largest first, divides the groups whose factors are least alike, and fits each. */
function candidatesFor(problem: Problem, targets: readonly Row[], count: number): Candidate[] {
  const byLoads = new Map<bigint, Row[]>(targets.map(({ loads }) => [loads, []]));
  for (const row of targets) byLoads.get(row.loads)?.push(row);
  const largestFirst = [...byLoads.values()].sort((a, b) => b.length - a.length);
  const groups = largestFirst.slice(0, count).map((rows) => groupOf(problem, rows));
  while (groups.length < count) {
    const divisible = groups.filter(({ rows, spread }) => spread > SIMILAR * rows.length);
    const [group] = divisible.sort((a, b) => b.spread - a.spread);
    if (!group) break;
    const isHigh = ({ own }: Row) => own[group.widest] > group.mean[group.widest];
    const halves = [group.rows.filter(isHigh), group.rows.filter((row) => !isHigh(row))];
    groups.splice(groups.indexOf(group), 1, ...halves.map((rows) => groupOf(problem, rows)));
  }
  const exposures = problem.rows.map(({ coefficients, need }) => ({ coefficients, floor: need }));
  return groups.map(({ rows: duties, mean }) => {
    const [{ loads }] = duties;
    const upper = ceilingOf(problem, loads);
    const start = mean.map((factor, i) => Math.min(factor, upper[i]));
    return candidateOf(
      problem,
      fit(start, { lower: problem.lower, upper, duties, exposures, tolerance: toleranceOf(problem) }),
      loads,
    );
  });
}

class Reduction {
  constructor(
    private readonly problem: Problem,
    private readonly most: number,
  ) {}

  /** The candidate nearest to covering a row. Joining loads that do not act together is the last resort. */
  private heirOf(row: Row, candidates: readonly Candidate[], without = -1) {
    let heir = { index: -1, loads: 0n, joins: true, shortfall: Number.POSITIVE_INFINITY };
    candidates.forEach((candidate, index) => {
      const shortfall = row.need - dot(row.coefficients, candidate.x);
      if (index === without || (!heir.joins && shortfall >= heir.shortfall)) return;
      const both = candidate.loads | row.loads;
      const seen = this.problem.actTogether(both);
      const joins = !seen && !covers(ceilingOf(this.problem, candidate.loads), row);
      if (joins && !(heir.joins && shortfall < heir.shortfall)) return;
      heir = { index, loads: seen || joins ? both : candidate.loads, joins, shortfall };
    });
    return heir;
  }

  /** Has the draft cover these rows too. */
  private handOver(draft: Draft, rows: readonly Row[]): void {
    const heirs = new Set<number>();
    for (const row of rows) {
      if (draft.candidates.some(({ x }) => covers(x, row))) continue;
      const { index, loads } = this.heirOf(row, draft.candidates);
      draft.extend(index, loads, [row]);
      heirs.add(index);
    }
    for (const index of heirs) draft.refit(index);
  }

  /** How many candidates hold loads that do not act together. */
  private joined({ candidates }: Draft): number {
    return candidates.filter(({ loads }) => !this.problem.actTogether(loads)).length;
  }

  /** The best draft with one candidate fewer, of so many tried. */
  private withOneFewer(draft: Draft, trials: number): Draft {
    const removals = draft.duties().map((duties, index) => {
      const heirs = duties.map((row) => this.heirOf(row, draft.candidates, index));
      const cost = heirs.reduce((sum, { shortfall }) => sum + shortfall, 0);
      return { index, duties, cost, joins: Number(heirs.some(({ joins }) => joins)) };
    });
    removals.sort((a, b) => a.joins - b.joins || a.cost - b.cost);
    const tried = removals.slice(0, removals[0].duties.length === 0 ? 1 : trials).map(({ index, duties }) => {
      const smaller = new Draft(this.problem, draft.candidates.toSpliced(index, 1));
      this.handOver(smaller, duties);
      return { smaller, joined: this.joined(smaller), excess: smaller.meanExcess() };
    });
    return tried.sort((a, b) => a.joined - b.joined || a.excess - b.excess)[0].smaller;
  }

  isBetter(draft: Draft, other: Draft): boolean {
    const cost = (of: Draft) => of.meanExcess() + WORTHWHILE * of.candidates.length;
    return (this.joined(draft) - this.joined(other) || cost(draft) - cost(other)) < 0;
  }

  /** The draft with up to `count` new candidates, made from these rows, which it then covers. */
  regrouped({ candidates }: Draft, rows: readonly Row[], count: number): Draft {
    const draft = new Draft(this.problem, [...candidates, ...candidatesFor(this.problem, rows, count)]);
    this.handOver(draft, rows);
    return draft;
  }

  /** Takes candidates away until they are few enough and each earns its place. */
  shrunk(start: Draft): Draft {
    let draft = start;
    while (draft.candidates.length > 1) {
      const over = draft.candidates.length - this.most;
      const smaller = this.withOneFewer(draft, over > 0 && over <= TRIALS_WITHIN ? TRIALS : 1);
      if (over <= 0 && !this.isBetter(smaller, draft)) break;
      draft = smaller;
    }
    return draft;
  }
}

/** Leaves out of each combination the loads that hardly matter to it. */
function withoutSlightLoads(start: Draft): Draft {
  const { columns, upper } = start.problem;
  let draft = start;
  for (const index of start.candidates.keys()) {
    columns.forEach(({ kind }, column) => {
      const { x, loads } = draft.candidates[index];
      if (kind !== 'variable' || !(loads & bit(column)) || x[column] >= SLIGHT * upper[column]) return;
      const simpler = draft.copy();
      if (simpler.refit(index, loads ^ bit(column)) && simpler.meanExcess() < draft.meanExcess() + WORTHWHILE) {
        draft = simpler;
      }
    });
  }
  return draft;
}

/** At most `most` vectors of whole steps that cover every row, with a low mean excess. */
export function reduce(problem: Problem, most: number, step: number): Vector[] {
  if (problem.rows.length === 0) return [problem.lower];
  const reduction = new Reduction(problem, most);
  let draft = reduction.shrunk(reduction.regrouped(new Draft(problem, []), problem.rows, most + SPARE_CANDIDATES));
  for (const parts of PARTS_BY_PASS) {
    for (const index of draft.candidates.keys()) draft.refit(index);
    // The reduction is greedy. Breaking a combination up and reducing again gets it out of most dead ends.
    for (let index = draft.candidates.length - 1; index >= 0; index--) {
      if (index >= draft.candidates.length) continue;
      const others = new Draft(problem, draft.candidates.toSpliced(index, 1));
      const other = reduction.shrunk(reduction.regrouped(others, draft.duties()[index], parts));
      if (reduction.isBetter(other, draft)) draft = other;
    }
  }

  draft = withoutSlightLoads(draft);
  // Rounding one combination up lets those after it come down.
  for (const index of draft.candidates.keys()) {
    draft.refit(index);
    draft.round(index, step);
  }
  while (draft.candidates.length > 1) {
    const covered = draft.duties().findIndex((duties) => duties.length === 0);
    if (covered < 0) break;
    draft.candidates.splice(covered, 1);
  }
  return draft.candidates.map(({ x }) => x);
}
