import type { Host } from './host.js';

/** Makes a file's text, whole or in pieces. */
export type Output = () => string | Iterable<string> | Promise<string>;

export type Folder = Readonly<Record<string, Output>>;

/** What comes back through a door. */
export interface Finding<Result = object> {
  /** Plain data: the JSON of the command, and what the library's function resolves to. */
  readonly result: Result;
  /** One HTML page. Doors import their reports on demand, since the plotting library is slow to load. */
  report(): Promise<string>;
  /** What `--out` writes: one file, or a folder of them by name. */
  readonly output: Output | Folder;
  /** Why the result, though worth showing, is not what was asked for. */
  readonly failure?: string;
  /** Offered by a finding that holds a run's samples, so that a caller may let those go and still get a report. */
  readonly again?: (host: Host) => Promise<Finding<Result>>;
}
