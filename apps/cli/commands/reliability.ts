import { dirname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { countText, jsonText, type Table } from '../../../host/format.js';
import { METHODS, type Method, type ReliabilityResult, reliability } from '../../../host/reliability/analyse.js';
import { MAX_SAMPLES } from '../../../host/reliability/problem-schema.js';
import { type ProblemFile, readProblem } from '../../../host/reliability/read-problem.js';
import * as tables from '../../../host/reliability/tables.js';
import { blankDocument } from '../../node/document.js';
import { openFile, saveFile } from '../../node/files.js';
import { nodePlatform } from '../../node/platform.js';
import { solverRunner } from '../../node/solver.js';
import { type EngineFlags, jsonFlag, numberWhere, wholeNumber, withHistoryFlags } from '../options.js';
import { printResult, textTable, warn } from '../output.js';
import { withProgress } from '../progress.js';

interface Flags extends EngineFlags {
  method?: Method;
  samples?: number;
  cov?: number;
  restarts?: number;
  allowCommand?: boolean;
  cache?: string | false;
  out?: string;
  json?: boolean;
}

/** The most rows of a table that the terminal is given. */
const ROWS = 24;

function summary({ name, problem }: ProblemFile, result: ReliabilityResult): string {
  const { method, beta, pf, evaluations, engine, confirmed } = result;
  const sampled = engine ? `, sampled on ${engine.adapter} with seed ${result.seed}` : '';
  const head = [
    `${name}: ${tables.METHOD_NAMES[method]}`,
    `beta ${tables.betaText(beta)}, pf ${tables.chanceText(pf)}${confirmed ? '. The sampling confirms FORM.' : ''}`,
    `${countText(evaluations)} evaluations${sampled}`,
  ];
  const parts = [
    (method !== 'form' || result.integratedPf !== undefined) && tables.estimatesTable(result),
    result.designPoint && tables.variablesTable(problem, result),
    tables.designPointsTable(problem, result),
    tables.stepsTable(problem, result),
    tables.levelsTable(result),
  ];
  const text = ({ header, rows, textColumns }: Table) =>
    textTable(header, rows.slice(0, ROWS), textColumns) +
    (rows.length > ROWS ? `\nand ${rows.length - ROWS} more, which --json and --out give` : '');
  return [head.join('\n'), ...parts.filter((part) => !!part).map(text)].join('\n\n');
}

/** The number of runs to come is unknown, so this counts them, every ten seconds. */
function runCounter(): () => void {
  let runs = 0;
  let told = performance.now();
  return () => {
    runs++;
    if (performance.now() - told < 10_000) return;
    told = performance.now();
    console.error(`${runs} solver runs done`);
  };
}

async function run(path: string, flags: Flags): Promise<void> {
  const folder = dirname(path);
  const cache = flags.cache === false ? undefined : (flags.cache ?? join(folder, '.fractile-cache'));
  const runSolver = flags.allowCommand
    ? solverRunner({ folder, cache, parallel: flags.threads, onRun: runCounter() })
    : undefined;
  const source = await openFile(path);
  const file = await withProgress('histories', flags, (control) =>
    readProblem(source, { runSolver, platform: nodePlatform, control, onWarning: warn }),
  );

  const { method = file.options.method, seed = file.options.seed, cov, restarts } = flags;
  const samples = flags.samples ?? (cov ? undefined : file.options.samples);
  const result = await withProgress('samples', flags, (control) =>
    reliability(file.problem, nodePlatform, { ...file.options, ...control, method, samples, seed, cov, restarts }),
  );

  const document = { formatVersion: 1, ...result };
  if (flags.out) {
    const { reliabilityReport } = await import('../../../host/reliability/report.js');
    await saveFile(join(flags.out, 'result.json'), jsonText(document));
    await saveFile(
      join(flags.out, 'report.html'),
      reliabilityReport(file, result, { document: await blankDocument() }),
    );
  }
  warn(...result.warnings);
  printResult(
    flags.json,
    document,
    () => summary(file, result) + (flags.out ? `\n\nWrote report.html and result.json to ${flags.out}` : ''),
  );
}

export function define(command: Command): void {
  const cov = numberWhere((x) => x >= 1e-5 && x <= 0.5, 'a coefficient of variation from 0.00001 to 0.5, such as 0.05');
  command
    .description('the failure probability and reliability index of a limit state')
    .argument('<problem>', 'a YAML or JSON file with variables and a limitState')
    .addOption(new Option('--method <name>', 'default: FORM checked by importance sampling').choices(METHODS))
    .option('--samples <N>', 'samples to draw (default: as many as --cov needs)', wholeNumber(2, MAX_SAMPLES))
    .addOption(
      new Option('--cov <C>', 'sample until the estimate has this coefficient of variation')
        .argParser(cov)
        .conflicts('samples'),
    )
    .option('--restarts <N>', 'the most restarts in search of other design points', wholeNumber(0, 1000));
  withHistoryFlags(command)
    .option('--allow-command', 'let the problem file run its solver, as many at once as --threads')
    .option('--cache <dir>', "where the solver's results are kept (default: .fractile-cache beside the problem)")
    .option('--no-cache', 'run the solver afresh, and keep nothing')
    .option('--out <dir>', 'write report.html and result.json')
    .addOption(jsonFlag())
    .action(run);
}
