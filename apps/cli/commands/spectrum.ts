import { join } from 'node:path';
import type { Command } from 'commander';
import { countText, jsonText, percent, significant } from '../../../host/format.js';
import { PERIODS } from '../../../host/seismic/motion.js';
import { readRecord } from '../../../host/seismic/read-record.js';
import {
  type RecordSummary,
  spectrumCsv,
  spectrumTable,
  summariseRecord,
} from '../../../host/seismic/record-summary.js';
import { misfitText, readTarget } from '../../../host/seismic/target.js';
import { roundedTo } from '../../../src/rounding.js';
import { blankDocument } from '../../node/document.js';
import { openFile, saveFile } from '../../node/files.js';
import { type MotionFlags, withMotionFlags } from '../motion-flags.js';
import { listOf, numberWhere, positiveNumber } from '../options.js';
import { printed, printResult, warn } from '../output.js';

interface Flags extends MotionFlags {
  periods?: number[];
  target?: string;
  out?: string;
}

function summary(result: RecordSummary): string {
  const { record, format, samples, step, pga, damping, misfit } = result;
  return [
    `${record}: ${format}, ${countText(samples)} samples at ${roundedTo(step, 6)} s, peak ${significant(pga, 5)} m/s2`,
    ...(misfit ? [`Misfit to the target: ${misfitText(misfit)}`] : []),
    `\nAt ${percent(damping)} damping (SI at 5%)\n${printed(spectrumTable(result))}`,
  ].join('\n');
}

async function run(path: string, flags: Flags): Promise<void> {
  const { periods, damping } = flags;
  const motion = await readRecord(await openFile(path), flags);
  const spell = () => 'the unit in its header, as in "PSA (gal)"';
  const target = flags.target === undefined ? undefined : await readTarget(flags.target, openFile, { damping, spell });
  const result = summariseRecord(path, motion, { periods, damping, target });
  if (flags.out) {
    const { recordReport } = await import('../../../host/seismic/report.js');
    await saveFile(join(flags.out, 'result.json'), jsonText(result));
    await saveFile(join(flags.out, 'spectrum.csv'), spectrumCsv(result));
    await saveFile(
      join(flags.out, 'report.html'),
      recordReport(result, motion, target, { document: await blankDocument() }),
    );
  }
  warn(...result.warnings);
  printResult(flags.json, result, () => summary(result));
}

export function define(command: Command): void {
  const { least, most } = PERIODS;
  const period = numberWhere((t) => t === 0 || (t >= least && t <= most), `periods from ${least} to ${most} s`);
  command
    .description("a ground motion's elastic response spectra and spectrum intensity")
    .argument('<record>', 'PEER AT2, K-NET, KiK-net, or a table of one or two columns')
    .option('--periods <list>', 'in seconds (default: 18 from 0.05 to 5)', listOf(period))
    .option('--step <seconds>', 'the time step of a table without times', positiveNumber)
    .option('--target <spectrum>', 'compare with a design spectrum: such as jra-II-II, or a table')
    .option('--out <folder>', 'write result.json, spectrum.csv and report.html');
  withMotionFlags(command, 0).action(run);
}
