// What the user is working on: one document, and the files that it names.
export const PAGES = ['simulation', 'reliability', 'calibration', 'piers'] as const;
export type Page = (typeof PAGES)[number];

export interface Project {
  /** The document's file name. */
  readonly name: string;
  readonly text: string;
  /** By file name, without folders. Blobs pass between threads without being copied. */
  readonly files: ReadonlyMap<string, Blob>;
}

/** For all of a project's files together. */
export const MOST_MIB = 32;
/** An editor that holds more than this lags behind the keyboard. */
export const MOST_DOCUMENT_KIB = 256;

export const isDocument = ({ name }: File): boolean => /\.(ya?ml|json)$/i.test(name);
