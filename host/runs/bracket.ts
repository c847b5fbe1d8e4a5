import type { Catch } from '../../src/histories/sweep/machine.js';
import { Ranking } from './ranking.js';

/** All of a target's severities between two bounds. It answers as a `Ranking` of the whole would, or not at all. */
export class Bracket {
  private readonly ranking: Ranking;
  private readonly indices: Uint32Array;
  private readonly below: number;
  private readonly above: number;

  constructor({ severities, indices, below }: Catch, histories: number) {
    this.ranking = new Ranking(severities);
    this.indices = indices;
    this.below = below;
    this.above = histories - below - indices.length;
  }

  at(place: number): number | undefined {
    const inside = place - this.below;
    return inside >= 0 && inside < this.indices.length ? this.ranking.at(inside) : undefined;
  }

  nearest(severity: number, count: number): number[] | undefined {
    const inside = this.ranking.countBelow(severity);
    // All of the nearest may lie on either side.
    if (this.below > 0 && inside < count) return undefined;
    if (this.above > 0 && inside + count > this.indices.length) return undefined;
    return this.ranking.nearest(severity, count).map((i) => this.indices[i]);
  }
}

export function firstAnswer<T>(brackets: readonly Bracket[], ask: (bracket: Bracket) => T | undefined): T | undefined {
  for (const bracket of brackets) {
    const answer = ask(bracket);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
