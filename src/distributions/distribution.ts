/**
 * A random variable. Each tail has its own pair of functions, so that neither is ever computed as one minus the other.
 * Quantiles at 0 give the ends of the support, which may be infinite.
 */
export interface Distribution {
  readonly family: string;
  /** As a file would give it, where one could. Stored runs and workers rebuild the distribution from this. */
  readonly spec?: object;
  /** Infinite where the tail is too heavy for the moment to exist. */
  readonly mean: number;
  readonly sd: number;
  pdf(x: number): number;
  /** P(X <= x) */
  cdf(x: number): number;
  /** P(X > x) */
  survival(x: number): number;
  /** The value not exceeded with chance p. */
  quantile(p: number): number;
  /** The value exceeded with chance q. */
  upperQuantile(q: number): number;
}
