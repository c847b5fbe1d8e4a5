/** Lets a long computation on this thread hear of an abort, which arrives only between tasks. */
export async function breathe(signal?: AbortSignal): Promise<void> {
  if (!signal) return;
  await new Promise((resume) => setTimeout(resume));
  signal.throwIfAborted();
}
