// The parts of a run that a folder holds, a file each. They may overlap, and need not all suit a later run.
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Keeping } from '../../../host/runs/index.js';
import { between, endOf, isCounts, type Part, sliceBatch } from '../../../host/runs/index.js';
import { InputError, messageOf } from '../../../src/base/errors.js';
import type { HistoryRange } from '../../../src/histories/common/batch.js';
import { type Bins, sameBins } from '../../../src/histories/histogram.js';
import { saveFile } from '../files.js';
import { decodePart, encodePart } from './part-bytes.js';

interface Entry extends HistoryRange {
  readonly kind: 'samples' | 'counts';
}

/** A stretch of a range, and the file that has it, if any does. */
export interface Stretch extends HistoryRange {
  readonly entry?: Entry;
}

const nameOf = (entry: Entry) => `${entry.kind}-${entry.first}-${endOf(entry) - 1}.part`;

export class Shelf {
  private constructor(
    private readonly folder: string,
    private readonly run: string,
    private entries: readonly Entry[],
    private readonly drafts: readonly string[],
  ) {}

  static async open(runFolder: string, run: string): Promise<Shelf> {
    const folder = join(runFolder, 'checkpoints');
    const names = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return [];
      throw new InputError(`cannot be read (${messageOf(error)})`, { file: folder });
    });
    const entries = names.flatMap((name): Entry[] => {
      const [, kind, first, last] = /^(samples|counts)-(\d+)-(\d+)\.part$/.exec(name) ?? [];
      return kind ? [{ kind: kind as Entry['kind'], ...between(Number(first), Number(last) + 1) }] : [];
    });
    const drafts = names.filter((name) => /\.part\.\d+\.partial$/.test(name));
    return new Shelf(folder, run, entries, drafts);
  }

  /** Removes the files that a killed process was writing. */
  async tidy(): Promise<void> {
    for (const name of this.drafts) await rm(join(this.folder, name), { force: true });
  }

  /** Throws unless the parts, if there are any, are of this run. */
  async checkOwner(): Promise<void> {
    if (this.entries.length > 0) await this.load(this.entries[0]);
  }

  async bins(): Promise<Bins | undefined> {
    const entry = this.entries.find(({ kind }) => kind === 'counts');
    const part = entry && (await this.load(entry));
    return part && isCounts(part) ? part.bins : undefined;
  }

  /** Divides a range into what is stored and what is not. Samples can be cut, but counts serve only whole. */
  survey(range: HistoryRange, { bins, keptHistories }: Keeping): Stretch[] {
    const stretches: Stretch[] = [];
    for (let next = range.first; next < endOf(range); next += stretches[stretches.length - 1].count) {
      const useful = this.entries.filter((entry) =>
        entry.kind === 'samples'
          ? endOf(entry) > next
          : bins && entry.first >= Math.max(next, keptHistories) && endOf(entry) <= endOf(range),
      );
      const [entry] = useful.filter(({ first }) => first <= next).sort((a, b) => endOf(b) - endOf(a));
      const end = entry ? endOf(entry) : useful.reduce((least, { first }) => Math.min(least, first), Infinity);
      stretches.push({ ...between(next, Math.min(end, endOf(range))), entry });
    }
    return stretches;
  }

  async read(entry: Entry, range: HistoryRange, { bins }: Keeping): Promise<Part> {
    const part = await this.load(entry);
    if (!isCounts(part)) return sliceBatch(part, range);
    if (bins && sameBins(bins, part.bins)) return part;
    throw this.unusable(entry, 'was counted on other bins than the rest of the run, by another version of Fractile');
  }

  /** Stores a part, and then drops the files of its kind that it makes needless. */
  async save(part: Part): Promise<void> {
    const entry: Entry = { kind: isCounts(part) ? 'counts' : 'samples', first: part.first, count: part.count };
    await saveFile(this.pathOf(entry), encodePart(this.run, part));
    const needless = this.entries.filter(
      (other) => other.kind === entry.kind && other.first >= entry.first && endOf(other) <= endOf(entry),
    );
    this.entries = [...this.entries.filter((other) => !needless.includes(other)), entry];
    for (const other of needless) if (other.count < entry.count) await rm(this.pathOf(other), { force: true });
  }

  private async load(entry: Entry): Promise<Part> {
    const bytes = await readFile(this.pathOf(entry)).catch((error) => {
      throw new InputError(`cannot be read (${messageOf(error)})`, { file: this.pathOf(entry) });
    });
    const decoded = decodePart(bytes);
    if (decoded?.part.first !== entry.first || decoded.part.count !== entry.count)
      throw this.unusable(entry, 'is damaged');
    if (decoded.run !== this.run) throw this.unusable(entry, 'belongs to another model or seed');
    return decoded.part;
  }

  private pathOf(entry: Entry): string {
    return join(this.folder, nameOf(entry));
  }

  private unusable(entry: Entry, fault: string): InputError {
    const fix = `Delete it and repeat the command that made the folder: only its ${entry.count} histories run again`;
    return new InputError(`this checkpoint ${fault}. ${fix}`, { file: this.pathOf(entry) });
  }
}
