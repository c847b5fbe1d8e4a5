// The connection to Redis. The URL may hold a password, so messages name only the host and port.
import { Redis, type RedisOptions } from 'ioredis';
import { AnalysisError, InputError, messageOf } from '../../src/base/errors.js';
import { abortable } from '../../src/base/in-order.js';

export type Log = (message: string) => void;

const RECONNECT_MS = 500;
const CONNECT_MS = 10_000;

function parseUrl(text: string) {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    const isPlain = /^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname) && !search && !hash;
    if (isPlain) {
      return {
        host: hostname.replace(/^\[|\]$/g, ''),
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
        tls:
          protocol === 'rediss:'
            ? { servername: /[a-z]/i.test(hostname) && !hostname.includes(':') ? hostname : undefined }
            : undefined,
      } satisfies RedisOptions;
    }
  } catch {
    // The parser's own error would quote the URL.
  }
  throw new InputError(
    '--redis takes redis://[user:password@]host[:port][/database], or rediss://... for TLS. ' +
      'In a password, write characters such as / # ? and % as %2F %23 %3F and %25',
  );
}

export interface Connection {
  readonly redis: Redis;
  readonly address: string;
}

/** Fails at once if Redis cannot be reached. Once it has been, commands wait through any outage. */
export async function connect(url: string, log: Log, signal?: AbortSignal): Promise<Connection> {
  const options = parseUrl(url);
  const address = `${options.host}:${options.port}`;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
  });
  const ready = new Promise<void>((resolve, reject) => {
    redis.on('error', reject);
    redis.connect().then(resolve, reject);
    setTimeout(reject, CONNECT_MS, new Error(`no answer in ${CONNECT_MS / 1000} s`)).unref();
  });
  try {
    await abortable(ready, signal);
  } catch (error) {
    redis.disconnect();
    const cause = (error as NodeJS.ErrnoException).code ?? messageOf(error);
    if (/^(WRONGPASS|NOAUTH|ERR AUTH)/.test(cause))
      throw new InputError(`Redis at ${address} refused the login; check the user and password in the URL`);
    throw new AnalysisError(
      `Redis at ${address} cannot be reached (${cause}). Check the URL, and that Redis is running.`,
    );
  }

  let isLost = false;
  redis.on('reconnecting', () => {
    if (!isLost) log(`Lost Redis at ${address}; waiting for it to return.`);
    isLost = true;
  });
  redis.on('ready', () => {
    if (isLost) log(`Redis at ${address} is back.`);
    isLost = false;
  });
  return { redis, address };
}
