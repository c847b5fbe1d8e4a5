// A formula as a WGSL function. None of the user's text reaches it: steps are numbered, and literals are written anew.
import { type Formula, wholePower } from './formula.js';
import { OPERATIONS } from './operations.js';

const LARGEST_F32 = 3.4e38;

const f32Literal = (value: number): string =>
  `${Math.fround(Math.max(-LARGEST_F32, Math.min(LARGEST_F32, value || 0))).toExponential(8)}f`;

const anyOf = (conditions: readonly (string | undefined)[]) =>
  conditions.flatMap((condition) => (condition ? `(${condition})` : [])).join(' | ') || undefined;

/** Statements that end by returning an Outcome of limit_state.wgsl. `variable` gives the code for each variable. */
export function formulaWgsl({ steps }: Formula, variable: (index: number) => string): string {
  const lines: string[] = [];
  /** For each step that can leave the domain, the name of the flag that says it did. */
  const flags: (string | undefined)[] = [];
  const emit = (row: number, value: string, outside?: string) => {
    lines.push(`let v${row} = ${value};`);
    if (outside) lines.push(`let outside${row} = ${outside};`);
    flags[row] = outside && `outside${row}`;
  };

  for (const [row, step] of steps.entries()) {
    if (step.kind === 'number') emit(row, f32Literal(step.value), Number.isNaN(step.value) ? 'true' : undefined);
    else if (step.kind === 'variable') emit(row, variable(step.index));
    else {
      const { wgsl, outside } = OPERATIONS[step.kind];
      const [a, b, c] = step.args.map((arg) => `v${arg}`);
      const [inA, inB, inC] = step.args.map((arg) => flags[arg]);
      const power = wholePower(step, steps);
      // Only the branch that is taken counts, so that a condition can guard a logarithm.
      const taken = step.kind === 'if' ? (inB ?? inC) && wgsl(a, inB ?? 'false', inC ?? 'false') : inB;
      if (power) emit(row, new Array(power).fill(a).join(' * '), inA);
      else emit(row, wgsl(a, b, c), anyOf([inA, taken, outside?.(a, b)]));
    }
  }
  const last = steps.length - 1;
  return [...lines, `return Outcome(v${last}, ${flags[last] ?? 'false'});`].map((line) => `    ${line}\n`).join('');
}
