// Serves the built browser app to this machine alone.
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { packageRoot } from './workers.js';

export const HOST = '127.0.0.1';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** The page states this policy itself, but a worker takes its own from the server. */
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self'; frame-ancestors 'none'";

export async function siteFiles(): Promise<Map<string, Buffer>> {
  const folder = join(packageRoot, 'dist/web');
  const names = await readdir(folder);
  return new Map(await Promise.all(names.map(async (name) => [name, await readFile(join(folder, name))] as const)));
}

/** A request only picks among files already in memory, so no path that it gives ever reaches the disk. */
export async function serveSite(port: number): Promise<Server> {
  const files = await siteFiles();
  const server = createServer(({ method, url = '/', headers: { host = '' } }, response) => {
    const refuse = (status: number, text: string) =>
      response.writeHead(status, { 'Content-Type': TYPES['.txt'] }).end(text);
    // Another name is a foreign site that has pointed itself at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host)) return refuse(403, `Open this page at ${HOST}.`);
    if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'Only GET and HEAD are served.');
    const name = url.replace(/\?.*/, '').slice(1) || 'index.html';
    const body = files.get(name);
    if (!body) return refuse(404, 'Not found.');
    response.writeHead(200, {
      'Content-Type': TYPES[extname(name)],
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
      // A chunk's name holds the hash of its contents.
      'Cache-Control': /-[A-Z0-9]{8}\.js$/.test(name) ? 'max-age=31536000, immutable' : 'no-cache',
    });
    return response.end(body);
  });
  await once(server.listen(port, HOST), 'listening');
  return server;
}
