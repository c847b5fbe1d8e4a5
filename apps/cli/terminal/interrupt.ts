const controller = new AbortController();

export const interruption = controller.signal;

/** Turns the first Ctrl-C into an abort of the returned signal, so that a run can stop cleanly. A second one kills. */
export function catchInterrupt(): AbortSignal {
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return interruption;
}
