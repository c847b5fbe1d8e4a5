export interface Moments {
  readonly mean: number;
  readonly sd: number;
}

/** From sums about a middle value, which do not cancel. */
export function momentsOf(middle: number, count: number, sum: number, squares: number): Moments {
  const variance = count > 1 ? Math.max(0, squares - (sum * sum) / count) / (count - 1) : 0;
  return { mean: middle + sum / count, sd: Math.sqrt(variance) };
}
