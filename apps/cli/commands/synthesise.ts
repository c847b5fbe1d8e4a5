import { type Command, InvalidArgumentError } from 'commander';
import { significant } from '../../../host/format.js';
import { durationOf, peakOf } from '../../../host/seismic/motion.js';
import { synthesise } from '../../../host/seismic/synthesise.js';
import { motionCsv } from '../../../host/seismic/table-record.js';
import {
  type Envelope,
  envelopeSchema,
  misfitOf,
  misfitText,
  misfitWarnings,
  readTarget,
} from '../../../host/seismic/target.js';
import { SAMPLING_STREAM } from '../../../src/sampling/normals.js';
import { openFile, saveFile } from '../../node/files.js';
import { type MotionFlags, withMotionFlags } from '../motion-flags.js';
import { wholeNumber } from '../options.js';
import { printResult, warn } from '../output.js';

interface Flags extends MotionFlags {
  out: string;
  seed: number;
  envelope?: Envelope;
}

function envelopeOf(text: string): Envelope {
  const [rise, hold, duration, ...extra] = text.split(',').map(Number);
  const { data } = envelopeSchema.safeParse({ rise, hold, duration });
  if (data && extra.length === 0) return data;
  throw new InvalidArgumentError('Give three rising times in seconds, such as 2,8,30. The last is from 5 to 300.');
}

async function run(spectrum: string, flags: Flags): Promise<void> {
  const { seed, out } = flags;
  const target = await readTarget(spectrum, openFile, flags);
  const { envelope = target.envelope } = flags;
  const motion = synthesise(target, seed, envelope);
  const misfit = misfitOf(motion, target);
  await saveFile(out, motionCsv(motion));
  const result = {
    ...{ formatVersion: 1, target: target.name, damping: target.damping, seed, stream: SAMPLING_STREAM, envelope },
    ...{ step: motion.step, pga: peakOf(motion.acceleration), misfit, warnings: misfitWarnings(misfit, target) },
  };
  warn(...result.warnings);
  const written = `Wrote ${significant(durationOf(motion), 3)} s with a peak of ${significant(result.pga, 3)} m/s2 to ${out}`;
  printResult(flags.json, result, () => `${written}\nMisfit to ${target.name}: ${misfitText(misfit)}`);
}

export function define(command: Command): void {
  command
    .description('a seeded ground motion that matches a design spectrum')
    .argument('<spectrum>', 'jra-<type>-<ground>, such as jra-II-II, or a table of period and acceleration')
    .requiredOption('--out <file>', 'the CSV file to write')
    .option('--seed <S>', 'seed of the phases', wholeNumber(0), 1)
    .option(
      '--envelope <rise,hold,duration>',
      'when the shaking is built up, starts to fade and ends, in s',
      envelopeOf,
    );
  withMotionFlags(command, 0.01).action(run);
}
