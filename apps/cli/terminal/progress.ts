const BAR_WIDTH = 24;

function clock(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar on stderr with the time left. Into a pipe or a log it writes a line every ten seconds instead. */
export function progressBar(): { update(done: number, total: number, unit: string): void; clear(): void } {
  const live = process.stderr.isTTY;
  const interval = live ? 100 : 10_000;
  let first: { time: number; done: number; unit: string } | undefined;
  let drawn = performance.now();
  const clear = () => void (live && process.stderr.write('\r\x1b[K'));
  return {
    clear,
    update(done, total, unit) {
      const time = performance.now();
      // The rate counts from the first report, which leaves out start-up and resumed work.
      if (first?.unit !== unit || done < first.done) first = { time, done, unit };
      if (done >= total) return clear();
      if (time - drawn < interval || done === first.done) return;
      drawn = time;
      const secondsLeft = (((time - first.time) / 1000) * (total - done)) / (done - first.done);
      const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
      const line = `${bar} ${done.toLocaleString('en')} of ${total.toLocaleString('en')} ${unit}, ${clock(secondsLeft)} left`;
      process.stderr.write(live ? `\r${line}\x1b[K` : `${line}\n`);
    },
  };
}
