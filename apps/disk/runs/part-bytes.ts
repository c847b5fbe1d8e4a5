// A part of a run as bytes, on disk and through Redis. docs/large-runs.md gives the layout.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { isCounts, type Part } from '../../../host/runs/index.js';

const MAGIC = 'FRACTIL1';
const HEADER_START = MAGIC.length + 4;
const CHECKSUM_BYTES = 32;

const whole = z.int().nonnegative();
const headerSchema = z.object({
  run: z.string(),
  first: whole,
  count: whole,
  engine: z.object({ backend: z.enum(['gpu', 'cpu', 'mixed']), adapter: z.string() }),
  /** Only in counts. */
  bits: whole.optional(),
  /** The length of each array that follows, in 32-bit words. */
  lengths: z.array(whole),
});

const checksumOf = (pieces: readonly Uint8Array[]) =>
  pieces.reduce((hash, piece) => hash.update(piece), createHash('sha256')).digest();

/** `run` names the run that the part belongs to. */
export function encodePart(run: string, part: Part): Buffer {
  const { first, count, engine } = part;
  const arrays = isCounts(part) ? [part.bins.axes, part.occupied] : [part.values, part.steps, part.contributions];
  const bits = isCounts(part) ? part.bins.bits : undefined;
  const lengths = arrays.map(({ length }) => length);
  const header = Buffer.from(JSON.stringify({ run, first, count, engine, bits, lengths }));
  const opening = Buffer.alloc(HEADER_START, MAGIC);
  opening.writeUInt32LE(header.length, MAGIC.length);
  const pieces = [
    opening,
    header,
    ...arrays.map((array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength)),
  ];
  return Buffer.concat([...pieces, checksumOf(pieces)]);
}

/** Gives nothing if the bytes are damaged. */
export function decodePart(bytes: Buffer): { run: string; part: Part } | undefined {
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  if (body.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;
  if (!checksumOf([body]).equals(bytes.subarray(-CHECKSUM_BYTES))) return undefined;

  let at = HEADER_START + body.readUInt32LE(MAGIC.length);
  const { run, bits, lengths, ...common } = headerSchema.parse(JSON.parse(body.toString('utf8', HEADER_START, at)));
  const [a, b, c] = lengths.map((length) => {
    at += 4 * length;
    return new Uint8Array(body.subarray(at - 4 * length, at)).buffer;
  });
  const [floats, words] = [new Float32Array(a), new Uint32Array(b)];
  if (bits !== undefined) return { run, part: { ...common, bins: { bits, axes: floats }, occupied: words } };
  return { run, part: { ...common, values: floats, steps: words, contributions: new Float32Array(c) } };
}
