/** The part of jStat that Fractile calls. The package ships no types. */
declare module 'jstat' {
  const jStat: {
    beta: {
      cdf(x: number, alpha: number, beta: number): number;
      inv(p: number, alpha: number, beta: number): number;
    };
    binomial: { cdf(successes: number, trials: number, p: number): number };
    studentt: { inv(p: number, degreesOfFreedom: number): number };
  };
  export default jStat;
}
