/**
 * Yields the results of `start` for each item in order, with up to `depth` of them under way at once, so that a device
 * keeps computing while the caller reads. An abort throws at once, without waiting for unfinished work.
 */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  depth: number,
  start: (item: Item) => Promise<Result>,
  signal?: AbortSignal,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  const source = items[Symbol.iterator]();
  const fill = () => {
    while (underWay.length < depth) {
      const next = source.next();
      if (next.done) return;
      const result = start(next.value);
      // A failure is thrown when its turn comes, and is not unhandled meanwhile.
      result.catch(() => {});
      underWay.push(result);
    }
  };
  signal?.throwIfAborted();
  fill();
  while (underWay.length > 0) {
    const result = await abortable(underWay[0], signal);
    underWay.shift();
    fill();
    yield result;
  }
}

/** Settles as `work` does, or rejects at once on an abort. */
export function abortable<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
