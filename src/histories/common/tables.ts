/** Tables of words and floats, laid end to end for the kernels. */
export class Tables {
  private readonly parts: Uint32Array[] = [];
  private length = 0;

  /** Returns the table's offset in words, a multiple of four. */
  add(table: Uint32Array | Float32Array): number {
    const padded = new Uint32Array(4 * Math.ceil(table.length / 4));
    padded.set(new Uint32Array(table.buffer));
    this.parts.push(padded);
    this.length += padded.length;
    return this.length - padded.length;
  }

  joined(): Uint32Array<ArrayBuffer> {
    const words = new Uint32Array(this.length);
    let offset = 0;
    for (const part of this.parts) {
      words.set(part, offset);
      offset += part.length;
    }
    return words;
  }
}
