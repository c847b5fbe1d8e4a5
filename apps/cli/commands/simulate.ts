import { join } from 'node:path';
import type { Command } from 'commander';
import { extremesHeader, extremesRows } from '../../../host/simulation/extremes-csv.js';
import type { Simulation } from '../../../host/simulation/simulation.js';
import { DEFAULT_FRACTILES, simulationResult } from '../../../host/simulation-result.js';
import type { LoadModel } from '../../../src/model/model.js';
import { readModel } from '../../../src/model/read-model.js';
import { openFile, saveFile, streamFile } from '../../node/files.js';
import { jsonFlag, listOf, probability } from '../options.js';
import { jsonText, printResult, warn } from '../output.js';
import { type RunFlags, runModel, withRunFlags } from '../run-flags.js';
import { simulationSummary } from '../simulation-summary.js';

interface Flags extends RunFlags {
  fractiles: number[];
  extremes?: string;
  out?: string;
  all?: boolean;
  json?: boolean;
}

function runWritingExtremes(model: LoadModel, flags: Flags, path: string): Promise<Simulation> {
  return streamFile(path, async (write) => {
    await write(extremesHeader(model));
    return runModel(model, flags, async (batch) => {
      for (const rows of extremesRows(model, batch)) await write(rows);
    });
  });
}

export function define(command: Command): void {
  withRunFlags(command)
    .description("each section's lifetime extremes, their fractiles and the load factors there")
    .argument('<model>', 'a load model, in YAML or JSON')
    .option('--fractiles <list>', 'chances of not being exceeded in a lifetime', listOf(probability), [
      ...DEFAULT_FRACTILES,
    ])
    .option('--extremes <file.csv>', "write every history's extremes, with each load's contribution")
    .option('--out <folder>', 'write the result and a report')
    .option('--all', 'list every target, not only the governing ones')
    .addOption(jsonFlag())
    .action(async (file: string, flags: Flags) => {
      const model = await readModel(await openFile(file));
      const simulation = await (flags.extremes
        ? runWritingExtremes(model, flags, flags.extremes)
        : runModel(model, flags));
      const result = simulationResult(simulation, flags.fractiles);
      warn(...result.warnings);
      if (flags.out) await saveFile(join(flags.out, 'result.json'), jsonText(result));
      printResult(flags.json, result, () =>
        simulationSummary(
          result,
          model.loads.map(({ name }) => name),
          flags.all,
        ),
      );
    });
}
