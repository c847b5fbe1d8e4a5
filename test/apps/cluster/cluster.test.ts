// A real Redis server, real workers and a real coordinator, each a process that the tests may kill.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Queue } from 'bullmq';
import { expect, test } from 'vitest';
import { jobIdOf, PROTOCOL_VERSION, partKey, QUEUE } from '../../../apps/cluster/protocol.js';
import { STREAM_VERSION } from '../../../src/histories/stream/tree.js';
import { jsonOf, modelFolder, startFractile, until } from '../../support/processes.js';
import { startRedis } from '../../support/redis.js';

const ONE_THREAD = ['--backend', 'cpu', '--threads', '1'];
const IN_BINS = ['--sample-memory', '0.05'];
const jobsRun = (worker) => worker.output.stderr.match(/^Ran /gm)?.length ?? 0;

async function cluster(flags, period) {
  const { cwd, at } = modelFolder(period);
  const redis = await startRedis();
  const client = redis.connect();
  const queue = new Queue(QUEUE.name, { connection: client, prefix: QUEUE.prefix }).on('error', () => {});
  const simulate = (...more) => startFractile(['simulate', 'model.yaml', '--json', ...flags, ...more], { cwd });
  return {
    at,
    redis,
    client,
    queue,
    alone: (...more) => jsonOf(simulate(...ONE_THREAD, ...more)),
    coordinator: (...more) => simulate('--redis', redis.url, '--job-size', '1000', ...more),
    // Workers run elsewhere, and see no model file.
    worker: (flags = ONE_THREAD) => startFractile(['worker', '--redis', redis.url, ...flags], { cwd: '/' }),
  };
}

test('a worker killed in mid-job changes nothing', async () => {
  const { alone, coordinator, worker, queue } = await cluster(['--histories', '6000']);
  const [run, victim] = [coordinator(), worker()];
  await until(async () => jobsRun(victim) > 0 && (await queue.getActiveCount()) > 0);
  await victim.kill();
  expect(await queue.getActiveCount()).toBe(1);
  const others = [worker(), worker()];
  expect(await jsonOf(run)).toEqual(await alone());
  for (const other of others)
    expect(await other.kill('SIGTERM')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Ran/) });
});

test('a coordinator killed and restarted goes on from its folder, with the same --extremes file', async () => {
  const { alone, coordinator, worker, at } = await cluster(['--histories', '16000', ...IN_BINS]);
  const flags = ['--out', 'run', '--extremes', 'cluster.csv'];
  const [first, only] = [coordinator(...flags), worker()];
  await until(() => jobsRun(only) >= 6);
  expect((await first.kill()).stdout).toBe('');
  const second = coordinator(...flags);
  expect(await jsonOf(second)).toEqual(await alone('--extremes', 'alone.csv'));
  expect(second.output.stderr).toContain('Resuming from');
  expect(readFileSync(at('cluster.csv')).equals(readFileSync(at('alone.csv')))).toBe(true);
});

test('Redis restarting, first empty and then from an old snapshot, changes nothing', async () => {
  const { alone, coordinator, worker, redis, client } = await cluster(['--histories', '14000', ...IN_BINS]);
  const [run, only] = [coordinator(), worker()];
  const restartAfter = async (jobs) => {
    await until(() => jobsRun(only) >= jobs);
    await redis.kill();
    await redis.start();
  };
  await restartAfter(2);
  await until(() => jobsRun(only) >= 5);
  await client.save();
  // The snapshot brings back jobs that have since been counted.
  await restartAfter(8);
  expect(await jsonOf(run)).toEqual(await alone());
  expect(run.output.stderr.match(/Lost Redis/g)).toHaveLength(2);
  expect(jobsRun(only)).toBeGreaterThan(15);
  expect(run.output.stderr + only.output.stderr).not.toContain('secret');
});

test('a job delivered twice counts once, and a damaged part is run again', async () => {
  const { alone, coordinator, worker, queue, client } = await cluster(['--histories', '4000', ...IN_BINS], '1 year');
  const run = coordinator();
  await until(async () => (await queue.getWaitingCount()) === 5);
  const jobs = await queue.getWaiting();
  for (const { name, data } of jobs) await queue.add(name, data);
  await client.set(partKey(jobIdOf(jobs.find(({ data }) => data.first === 0).data)), 'noise');
  await until(() => run.output.stderr.includes('arrived damaged'));
  worker();
  worker();
  expect(await jsonOf(run)).toEqual(await alone());
});

test('the run chooses the backend of a worker that has no choice of its own, and may stop on precision', async () => {
  const { alone, coordinator, worker } = await cluster(['--precision', '0.004', ...IN_BINS], '1 year');
  worker([]);
  const result = await jsonOf(coordinator('--backend', 'gpu'));
  expect(result).toMatchObject({ engine: { backend: 'gpu' }, precision: { met: true } });
  expect(result).toEqual(await alone('--backend', 'gpu'));
});

test('a worker refuses another stream version, another backend and anything but a job, and goes on', async () => {
  const { alone, coordinator, worker, queue } = await cluster([], '1 year');
  worker();
  const job = {
    protocolVersion: PROTOCOL_VERSION,
    streamVersion: STREAM_VERSION + 1,
    setup: 'a',
    first: 0,
    count: 1,
    counted: false,
  };
  await queue.addBulk([job, { command: 'true' }].map((data) => ({ name: 'range', data })));
  await until(async () => (await queue.getFailedCount()) === 2);
  expect((await queue.getFailed()).map(({ failedReason }) => failedReason).sort()).toEqual([
    expect.stringContaining('cannot read the job'),
    expect.stringContaining(`lacks version ${STREAM_VERSION + 1} of the random stream`),
  ]);
  const refused = await coordinator('--backend', 'gpu').ended;
  expect(refused).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/worker .* refused .*--backend cpu/),
  });
  expect(await jsonOf(coordinator())).toEqual(await alone());
});

test('Ctrl-C withdraws the waiting jobs', async () => {
  const { coordinator, queue } = await cluster(['--histories', '3000'], '1 year');
  const run = coordinator();
  await until(async () => (await queue.getWaitingCount()) === 3);
  expect((await run.kill('SIGINT')).status).toBe(130);
  expect(await queue.getWaitingCount()).toBe(0);
});

test('a worker and a coordinator can be stopped while Redis is away', async () => {
  const { coordinator, worker, redis } = await cluster(['--histories', '1e6']);
  const processes = [coordinator(), worker()];
  await until(() => jobsRun(processes[1]) > 0);
  await redis.kill();
  await until(() => processes.every(({ output }) => output.stderr.includes('Lost Redis')));
  const ended = await Promise.all(processes.map(({ kill }) => kill('SIGTERM')));
  expect(ended.map(({ status }) => status)).toEqual([130, 0]);
});

test('TLS goes through the URL, and the certificate is checked', async () => {
  const { cwd, at } = modelFolder('1 year');
  const tls = { cert: at('cert.pem'), key: at('key.pem') };
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=redis -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', tls.cert, '-keyout', tls.key], { stdio: 'ignore' });
  const { url } = await startRedis(tls);
  const simulate = (env) => startFractile(['simulate', 'model.yaml', '--json', '--redis', url], { cwd, env });
  expect(await simulate().ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/SELF_SIGNED/) });
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: tls.cert };
  startFractile(['worker', '--redis', url], { env });
  expect((await jsonOf(simulate(env))).histories).toBe(1000);
});

test('no error shows the password', async () => {
  const redis = await startRedis();
  const fail = async (args, status, reason) => {
    const ended = await startFractile(['worker', ...args]).ended;
    expect(ended).toMatchObject({ status, stderr: expect.stringMatching(reason) });
    expect(ended.stderr).not.toMatch(/secret|\n\s+at /);
  };
  await fail(['--redis', redis.url.replace('w0rd', 'word')], 2, /refused the login/);
  await fail(['--redis', redis.url.replace('%2F', '/')], 2, /--redis takes/);
  await fail(['--redis', redis.url, `--rediss=${redis.url}`], 2, /unknown option/);
  await redis.kill();
  await fail(['--redis', redis.url], 1, /cannot be reached \(ECONNREFUSED\)/);
});
