/** Where in the user's input a fault lies. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The keys that lead to the value, in a YAML or JSON document or a plain object. */
  readonly path?: readonly PropertyKey[];
}

/** The input is wrong, and the message says how to mend it. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${[place.file, place.line, place.column].filter(Boolean).join(':')}: ${reason}` : reason);
  }
}

/** The input was valid but no trustworthy answer came of it. The command line exits with 1. */
export class AnalysisError extends Error {
  override readonly name = 'AnalysisError';
}

/** The GPU went away, as after a driver reset. Another device can take up the work. */
export class DeviceLost extends AnalysisError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
