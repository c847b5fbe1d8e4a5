// Strong-motion records: PEER AT2, K-NET and KiK-net, and tables.
import { InputError } from '../../src/base/errors.js';
import { quote } from '../../src/input/names.js';
import { parseNumber } from '../../src/input/number.js';
import type { Source } from '../../src/input/source.js';
import { spellOption } from '../../src/input/table-options.js';
import { decodeText } from '../../src/input/text.js';
import { isWorkbook } from '../../src/input/workbook.js';
import { significant } from '../report/format.js';
import { MAX_SAMPLES, type Motion, peakOf } from './motion.js';
import { type RecordOptions, tableRecord } from './table-record.js';
import { UNITS, unitNamedIn, unitOf, unitSize } from './units.js';

export interface StrongMotion extends Motion {
  readonly format: 'PEER' | 'K-NET' | 'table';
  readonly warnings: readonly string[];
}

interface Text {
  readonly file: string;
  readonly lines: readonly string[];
}

const STEPS = { least: 1e-5, most: 0.5 };

/** The numbers from a line on, of which the header promises `count`. Fortran lets a minus sign be the separator. */
function samplesOf({ file, lines }: Text, first: number, count: number): Float64Array {
  const header = { file, line: first };
  if (count > MAX_SAMPLES) throw new InputError(`the record is over the limit of ${MAX_SAMPLES} samples`, header);
  const words = lines.slice(first).map((line) => line.split(/[\s,]+|(?<=[\d.])(?=-)/).filter(Boolean));
  const all = words.flat();
  const end = { file, line: first + words.findLastIndex((line) => line.length > 0) + 1 };
  if (all.length < count) {
    const fault = `the record ends after ${all.length} of the ${count} samples that its header gives`;
    throw new InputError(`${fault}, so it is truncated or the header is wrong; download it again`, end);
  }
  const values = words.flatMap((line, i) =>
    line.map((word) => {
      if (Number.isFinite(parseNumber(word))) return parseNumber(word);
      throw new InputError(`${quote(word)} is not a number; correct it`, { file, line: first + i + 1 });
    }),
  );
  // Some records fill their last line with zeros.
  const spare = values.slice(count);
  if (spare.length >= (words[0]?.length ?? 1) || spare.some((value) => value !== 0)) {
    throw new InputError(
      `the header gives ${count} samples but the record has ${all.length}; correct one of them`,
      header,
    );
  }
  const hasExponent = (word: string) => /[ed][+-]?\d\d+$/i.test(word);
  if (count > 2 && all.slice(0, count - 1).every(hasExponent) && !hasExponent(all[count - 1])) {
    throw new InputError(`the last number, ${quote(all[count - 1])}, is truncated; download the record again`, end);
  }
  return Float64Array.from(values.slice(0, count));
}

function peerRecord(text: Text, at: number, options: RecordOptions): StrongMotion {
  const { file, lines } = text;
  const place = { file, line: at + 1 };
  const [, count, step] =
    /NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*([\d.E+-]+)/i.exec(lines[at]) ??
    /^\s*(\d+)[\s,]+([\d.E+-]+)\s/i.exec(lines[at]) ??
    [];
  if (!count) throw new InputError('the count and step cannot be read; write them as NPTS= 4096, DT= .01 SEC', place);
  const kind = lines[at - 1] ?? '';
  if (/^\s*(velocity|displacement)/i.test(kind)) {
    throw new InputError('this is not acceleration; use the AT2 file of the record', { file, line: at });
  }
  const size = unitSize(unitNamedIn(kind), options.units, { file, line: at }, spellOption(options, 'units', 'UNIT'));
  const acceleration = samplesOf(text, at + 1, Number(count)).map((value) => value * size);
  return { format: 'PEER', step: Number(step), acceleration, warnings: [] };
}

function knetRecord(text: Text, options: RecordOptions): StrongMotion {
  const { file, lines } = text;
  const field = (name: string, pattern: RegExp) => {
    const at = lines.slice(0, 40).findIndex((line) => line.trimStart().startsWith(name));
    if (at < 0)
      throw new InputError(`the header has no ${quote(name)}, so it is truncated; download it again`, { file });
    const found = pattern.exec(lines[at].trimStart().slice(name.length));
    if (!found)
      throw new InputError(`${quote(name)} cannot be read; download the record again`, { file, line: at + 1 });
    return { line: at + 1, parts: found.slice(1) };
  };
  const number = (name: string) => Number(field(name, /(\d[\d.]*)/).parts[0]);
  const frequency = number('Sampling Freq(Hz)');
  const scale = field('Scale Factor', /([\d.]+)\s*\((.+)\)\s*\/\s*([1-9][\d.]*)/);
  const [full, unit, counts] = scale.parts;
  const size = unitSize(unitOf(unit), options.units, { file, line: scale.line }, spellOption(options, 'units', 'UNIT'));
  const raw = samplesOf(text, field('Memo', /()/).line, Math.round(number('Duration Time(s)') * frequency));
  // The counts include the sensor's offset.
  const offset = raw.reduce((total, value) => total + value, 0) / raw.length;
  const acceleration = raw.map((value) => ((value - offset) * size * Number(full)) / Number(counts));

  const [stated, found] = [number('Max. Acc. (gal)'), peakOf(acceleration) / UNITS.gal];
  const mismatch = `${file}: the header gives a peak of ${stated} gal but the samples have ${significant(found)}; the file may be damaged`;
  const warnings = Math.abs(found - stated) > 0.01 * stated + 0.001 ? [mismatch] : [];
  return { format: 'K-NET', step: 1 / frequency, acceleration, warnings };
}

async function recordOf(source: Source, options: RecordOptions): Promise<StrongMotion> {
  const lines = isWorkbook(source) ? [] : decodeText(source, options.encoding).split('\n');
  const text = { file: source.name, lines };
  const head = lines.slice(0, 40);
  const peerHeader = head.findIndex((line) => /\bNPTS\b.*\bDT\b/i.test(line));
  if (head.some((line) => /^\s*Origin Time/.test(line))) return knetRecord(text, options);
  if (peerHeader >= 0) return peerRecord(text, peerHeader, options);
  if (head.some((line) => /^\s*PEER .*DATABASE/.test(line))) {
    throw new InputError('the header has no NPTS and DT, so it is truncated; download it again', { file: source.name });
  }
  return { format: 'table', ...(await tableRecord(source, options)), warnings: [] };
}

export async function readRecord(source: Source, options: RecordOptions = {}): Promise<StrongMotion> {
  const record = await recordOf(source, options);
  const { step, acceleration } = record;
  const refuse = (reason: string) => new InputError(reason, { file: source.name });
  if (acceleration.length < 2) throw refuse('the record has fewer than two samples; check that this is the right file');
  if (acceleration.length > MAX_SAMPLES) throw refuse(`the record is over the limit of ${MAX_SAMPLES} samples`);
  if (!(step >= STEPS.least && step <= STEPS.most)) {
    throw refuse(`the time step is ${step} s; it must be from ${STEPS.least} to ${STEPS.most} s, so check its unit`);
  }
  if (options.step && Math.abs(options.step / step - 1) > 1e-3) {
    throw refuse(
      `the file's time step is ${significant(step)} s; remove ${spellOption(options, 'step', String(options.step))}`,
    );
  }
  const peak = peakOf(acceleration) / UNITS.g;
  const tooStrong = `${source.name}: the peak is ${significant(peak, 3)} g, more than any earthquake has given; check the units`;
  return { ...record, warnings: [...record.warnings, ...(peak > 5 ? [tooStrong] : [])] };
}
