// A project inside a link. It goes in the fragment, which a browser sends to no server.
import { MOST_MIB, type Project } from './project.js';

/** Longer links are cut short by mail and chat programs well before browsers refuse them. */
const MOST_CHARACTERS = 100_000;
const PREFIX = '#model=';
/** One byte a character, as `btoa` and `atob` have it. */
const binaryOf = (bytes: Uint8Array) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
const bytesOf = (binary: string) => Uint8Array.from(binary, (character) => character.charCodeAt(0));

export const isModelLink = (fragment: string): boolean => fragment.startsWith(PREFIX);

/**
 * Gzip, in URL-safe Base64, of a line of JSON with each file's name and size, and then the files. Undefined for a project
 * that is too large.
 */
export async function fragmentOf({ name, text, files }: Project): Promise<string | undefined> {
  const parts: [string, Blob][] = [[name, new Blob([text])], ...files];
  const listing = `${JSON.stringify(parts.map(([name, { size }]) => [name, size]))}\n`;
  const whole = new Blob([listing, ...parts.map(([, blob]) => blob)]);
  const packed = await new Response(whole.stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
  if (packed.byteLength > 0.75 * MOST_CHARACTERS) return undefined;
  const base64 = btoa(binaryOf(new Uint8Array(packed)));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function limited(): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_MIB * 2 ** 20) throw new RangeError('the link unpacks to too much');
      output.enqueue(chunk);
    },
  });
}

/** The files in a link, with the document first. Rejects if the link is damaged. */
export async function filesOf(fragment: string): Promise<File[]> {
  if (fragment.length > 2 * MOST_CHARACTERS) throw new RangeError('the link is too long');
  const packed = bytesOf(atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/')));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip')).pipeThrough(limited());
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let end = bytes.indexOf(0x0a) + 1;
  const listing: [string, number][] = JSON.parse(new TextDecoder().decode(bytes.subarray(0, Math.min(end, 2 ** 16))));
  return listing.map(([name, size]) => {
    end += size;
    return new File([bytes.subarray(end - size, end)], name);
  });
}
