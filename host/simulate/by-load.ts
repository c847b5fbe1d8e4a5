export type ByLoad<T = number> = Readonly<Record<string, T>>;

/** A load may be named `constructor`, so only a record's own keys count. */
export const entryOf = <T>(record: ByLoad<T>, load: string): T | undefined =>
  Object.hasOwn(record, load) ? record[load] : undefined;
