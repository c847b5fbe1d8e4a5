import type { RunControl } from '../../src/device/platform.js';
import { catchInterrupt } from './interrupt.js';
import { devicesOf, type EngineFlags } from './options.js';

const BAR_WIDTH = 24;

function clock(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar on stderr with the time left. Into a pipe or a log it writes a line every ten seconds instead. */
function progressBar(unit: string): { update(done: number, total: number): void; clear(): void } {
  const live = process.stderr.isTTY;
  const interval = live ? 100 : 10_000;
  let first: { time: number; done: number } | undefined;
  let drawn = performance.now();
  const clear = () => void (live && process.stderr.write('\r\x1b[K'));
  return {
    clear,
    update(done, total) {
      const time = performance.now();
      // The rate counts from the first report, which leaves out start-up and resumed work.
      if (!first || done < first.done) first = { time, done };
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

/** Runs a long computation with the user's engine flags, a progress bar and a clean Ctrl-C. */
export async function withProgress<T>(
  unit: string,
  flags: Partial<EngineFlags>,
  compute: (control: RunControl) => Promise<T>,
): Promise<T> {
  const bar = progressBar(unit);
  try {
    return await compute({
      ...devicesOf(flags),
      stream: flags.stream,
      signal: catchInterrupt(),
      onProgress: bar.update,
    });
  } finally {
    bar.clear();
  }
}
