// Tries one candidate on every open target.
import { run } from './run';

/** The acting loads: for each, its intensity in four lanes and then the address of its row of effects. */
const TERM_BYTES = 32;
const terms = memory.data(64 * TERM_BYTES, 16);

function plusTerm(sum: v128, effects: usize, intensity: v128): v128 {
  return f32x4.add(sum, f32x4.mul(v128.load(effects), intensity));
}

function beats(severity: v128, leaders: usize): v128 {
  return f32x4.gt(severity, v128.load(leaders));
}

function promote(severity: v128, offset: usize, step: v128): void {
  const better = beats(severity, run.severities + offset);
  v128.store(run.severities + offset, v128.bitselect(severity, v128.load(run.severities + offset), better));
  v128.store(run.governingSteps + offset, v128.bitselect(step, v128.load(run.governingSteps + offset), better));
}

/** Takes the candidate's intensities from `run.intensities`. Steps come in order, so a tie keeps the earlier one. */
export function reduceCandidate(step: u32): void {
  // Most loads are absent at most steps, and leaving out a zero does not change a sum.
  let termsEnd = terms;
  for (let l: u32 = 0; l < run.loadCount; l++) {
    v128.store(termsEnd, v128.load32_splat(run.intensities + 4 * l));
    store<usize>(termsEnd, run.effects + 4 * l * run.stride, 16);
    termsEnd += select<usize>(TERM_BYTES, 0, load<u32>(run.intensities + 4 * l) !== 0);
  }

  const severities = run.severities;
  for (let tile = run.openTiles, end = tile + 4 * run.openTileCount; tile < end; tile += 4) {
    const offset = load<usize>(tile);
    let s0 = f32x4.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (let term = terms; term < termsEnd; term += TERM_BYTES) {
      const x = v128.load(term);
      const row = load<usize>(term, 16) + offset;
      s0 = plusTerm(s0, row, x); s1 = plusTerm(s1, row + 16, x);
      s2 = plusTerm(s2, row + 32, x); s3 = plusTerm(s3, row + 48, x);
      s4 = plusTerm(s4, row + 64, x); s5 = plusTerm(s5, row + 80, x);
      s6 = plusTerm(s6, row + 96, x); s7 = plusTerm(s7, row + 112, x);
    }

    const at = severities + offset;
    let any = v128.or(beats(s0, at), beats(s1, at + 16));
    any = v128.or(any, v128.or(beats(s2, at + 32), beats(s3, at + 48)));
    any = v128.or(any, v128.or(beats(s4, at + 64), beats(s5, at + 80)));
    any = v128.or(any, v128.or(beats(s6, at + 96), beats(s7, at + 112)));
    if (!v128.any_true(any)) continue;

    const steps = i32x4.splat(step);
    promote(s0, offset, steps); promote(s1, offset + 16, steps);
    promote(s2, offset + 32, steps); promote(s3, offset + 48, steps);
    promote(s4, offset + 64, steps); promote(s5, offset + 80, steps);
    promote(s6, offset + 96, steps); promote(s7, offset + 112, steps);
  }
}
