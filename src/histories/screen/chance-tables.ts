// The integer tables behind the stream's discrete choices. docs/screen.md derives them.

/** A block's head is one byte: the stratum, out of 256 equally likely ones, that holds the block's smallest draw. */
export const HEADS = 256;

const asWord = (chance: number) => Math.min(Math.round(chance * 2 ** 32), 2 ** 32 - 1);

/** The lower edge of a stratum, from P(smallest of n draws < edge) = head / 256. */
export function stratumEdge(head: number, blockCells: number): number {
  return -Math.expm1(Math.log1p(-head / HEADS) / blockCells);
}

/**
 * The lead cell is the first of its block to fall in the head's stratum, so its position is a truncated geometric
 * variable. Entry [head][j] is the chance that the position is below j, out of 2^32.
 */
export function leadTable(blockCells: number): Uint32Array {
  return Uint32Array.from({ length: HEADS * blockCells }, (_, entry) => {
    const [head, cell] = [Math.floor(entry / blockCells), entry % blockCells];
    const inStratum = 1 / (HEADS - head);
    return cell === 0 ? 0 : asWord(-Math.expm1((Math.log1p(-inStratum) * cell) / blockCells) / inStratum);
  });
}

export const SPAN_WORDS = 4;

/**
 * A cell's draw is uniform over a span that its block's head fixes: above the stratum for a cell before the lead, in
 * it for the lead, and in or above it after. The cell is loaded when the draw is below `probability`, and the draw's
 * share of `probability` is then its rank. Entry [head][before, lead, after] holds the chance of being loaded out of
 * 2^31, then as f32 the lowest rank, the width of the ranks, and what remains above them.
 */
export function spanTable(blockCells: number, probability: number): Uint32Array {
  const words = new Uint32Array(HEADS * 3 * SPAN_WORDS);
  const floats = new Float32Array(words.buffer);
  for (let head = 0; head < HEADS; head++) {
    const [floor, ceiling] = [stratumEdge(head, blockCells), stratumEdge(head + 1, blockCells)];
    const spans = [
      [ceiling, 1],
      [floor, ceiling],
      [floor, 1],
    ];
    spans.forEach(([from, to], place) => {
      const loadedTo = Math.min(to, probability);
      if (loadedTo <= from) return;
      const entry = (3 * head + place) * SPAN_WORDS;
      words[entry] = Math.round(((loadedTo - from) / (to - from)) * 2 ** 31);
      floats.set([from / probability, (loadedTo - from) / probability, 1 - loadedTo / probability], entry + 1);
    });
  }
  return words;
}

/** Entry g is the chance, out of 2^32, that none of g + 1 successive steps starts a renewal interval. */
export function gapTable(meanSteps: number, length: number): Uint32Array {
  const logQuiet = Math.log1p(-1 / meanSteps);
  return Uint32Array.from({ length }, (_, gap) => asWord(Math.exp(logQuiet * (gap + 1))));
}
