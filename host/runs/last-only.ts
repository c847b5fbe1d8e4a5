/** Remembers the answer for the last target asked about. Callers go target by target, and all would not fit. */
export function lastOnly<T>(compute: (target: number) => T): (target: number) => T {
  let last: { target: number; answer: T } | undefined;
  return (target) => {
    if (last?.target !== target) last = { target, answer: compute(target) };
    return last.answer;
  };
}
