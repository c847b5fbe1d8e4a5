/** A user's file, from a disk, an upload or memory. `name` is what messages call it. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Opens a file that this one names, by a path relative to this one. */
  open(path: string): Promise<Source>;
}
