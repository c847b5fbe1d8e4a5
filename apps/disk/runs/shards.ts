// Joins the folders of a run's shards into one source.

import { cutAt, endOf, type HistorySource, shardName, shardRange } from '../../../host/runs/index.js';
import { InputError } from '../../../src/base/errors.js';
import { STREAM_VERSIONS } from '../../../src/histories/choose-stream.js';
import { otherHistories, readRun, runId, type StoredRun, shareName } from './run-file.js';
import { Shelf } from './shelf.js';

interface ShardFolder {
  readonly folder: string;
  readonly run: StoredRun;
}

const MOST_NAMED = 10;

async function readShard(folder: string): Promise<ShardFolder> {
  const run = await readRun(folder);
  if (!run) throw new InputError('no run is stored here; give the --out folder of each shard', { file: folder });
  return { folder, run };
}

/** Why `other` is no shard of the same run, in words that follow "holds". */
function foreignness(other: StoredRun, run: StoredRun): string | undefined {
  const memory = ({ sampleMemory }: StoredRun) => (sampleMemory ? `${sampleMemory} MiB` : 'the default');
  const histories = otherHistories(other, run);
  if (histories) return histories;
  if (other.histories !== run.histories) return `a run of ${other.histories} histories, not ${run.histories}`;
  if (other.shard.count !== run.shard.count) return `${shareName(other)}, not one of ${run.shard.count} shards`;
  if (other.sampleMemory !== run.sampleMemory) return `a run with ${memory(other)} for samples, not ${memory(run)}`;
}

/** Blames the few that differ from most, wherever they stand in the list. */
function refuseForeign(shards: readonly ShardFolder[]): void {
  const keys = shards.map(({ run }) => [runId(run), run.histories, run.shard.count, run.sampleMemory].join());
  const votes = new Map<string, number>();
  for (const key of keys) votes.set(key, (votes.get(key) ?? 0) + 1);
  const most = Math.max(...votes.values());
  const usual = shards[keys.findIndex((key) => votes.get(key) === most)];
  for (const { folder, run } of votes.size > 1 ? shards : []) {
    const other = foreignness(run, usual.run);
    if (other)
      throw new InputError(`this is no shard of the run in ${usual.folder}: it holds ${other}`, { file: folder });
  }
}

/** One of each shard, in order. */
function lineUp(shards: readonly ShardFolder[]): ShardFolder[] {
  const { count } = shards[0].run.shard;
  const line = Array.from({ length: count }, (): ShardFolder | undefined => undefined);
  for (const shard of shards) {
    const twin = line[shard.run.shard.index - 1];
    if (twin) {
      const name = shardName(shard.run.shard);
      throw new InputError(`shard ${name} is given twice, as ${twin.folder} and ${shard.folder}; leave one out`);
    }
    line[shard.run.shard.index - 1] = shard;
  }
  const missing = line.flatMap((shard, i) => (shard ? [] : shardName({ index: i + 1, count })));
  if (missing.length === 0) return line.filter((shard) => shard !== undefined);
  const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '';
  const subject =
    missing.length > 1 ? `shards ${missing.slice(0, MOST_NAMED).join(', ')}${more} are` : `shard ${missing} is`;
  throw new InputError(`${subject} missing; give the --out folder of every shard`);
}

/** The whole run, with every fractile that any shard was asked for, and the source of its histories. */
export async function openShards(folders: readonly string[]): Promise<{ run: StoredRun; source: HistorySource }> {
  const given: ShardFolder[] = [];
  for (const folder of folders) {
    const shard = await readShard(folder);
    // Many shards then cost the memory of one model.
    const isAlike = given.length > 0 && runId(shard.run) === runId(given[0].run);
    given.push(isAlike ? { folder, run: { ...shard.run, model: given[0].run.model } } : shard);
  }
  refuseForeign(given);
  const shards = lineUp(given);
  const [{ run, folder }] = shards;
  if (!STREAM_VERSIONS.includes(run.streamVersion)) {
    const versions = `version ${run.streamVersion} of the random stream, which this Fractile lacks`;
    throw new InputError(`this run used ${versions}; merge it with the Fractile that made it`, { file: folder });
  }

  const id = runId(run);
  const source: HistorySource = {
    async *parts(range, keeping, { signal, onHistories }) {
      for (const { folder, run } of shards) {
        const shelf = await Shelf.open(folder, id);
        const own = shardRange(run.histories, run.shard);
        const [wanted] = cutAt(cutAt(own, range.first)[1], endOf(range));
        for (const { entry, ...stretch } of shelf.survey(wanted, keeping)) {
          signal?.throwIfAborted();
          if (!entry) {
            const gap = `it lacks histories ${stretch.first} to ${endOf(stretch) - 1}`;
            const reason = `${shareName(run)} is unfinished: ${gap}. Repeat its command, which resumes it`;
            throw new InputError(reason, { file: folder });
          }
          yield await shelf.read(entry, stretch, keeping);
          onHistories?.(stretch.count);
        }
      }
    },
    // The first shards may lie wholly among the kept histories.
    storedBins: async () => (await Shelf.open(shards[shards.length - 1].folder, id)).bins(),
    close() {},
  };
  const isAlike = shards.every((shard) => shard.run.fractiles.join() === run.fractiles.join());
  const fractiles = isAlike
    ? run.fractiles
    : [...new Set(shards.flatMap((shard) => shard.run.fractiles))].sort((a, b) => a - b);
  return { run: { ...run, fractiles }, source };
}
