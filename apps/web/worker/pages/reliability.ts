import { countText, jsonText } from '../../../../host/format.js';
import { type ReliabilityResult, reliability } from '../../../../host/reliability/analyse.js';
import { alphaFigure, convergenceFigure, planeFigure, stepsFigure } from '../../../../host/reliability/figures.js';
import { type ProblemFile, readProblem } from '../../../../host/reliability/read-problem.js';
import { reliabilityReport } from '../../../../host/reliability/report.js';
import * as tables from '../../../../host/reliability/tables.js';
import { pacer } from '../pace.js';
import type { Open, Outcome } from '../page.js';
import { figurePanel, shellWord, tablePanel } from '../panels.js';
import { platform } from '../platform.js';

function outcomeOf(name: string, file: ProblemFile, result: ReliabilityResult, warnings: readonly string[]): Outcome {
  const { problem } = file;
  const interval = result.ci?.map(tables.chanceText);
  return {
    files: {
      'result.json': () => jsonText({ formatVersion: 1, ...result }),
      'report.html': (canvas) => reliabilityReport(file, result, canvas),
    },
    view: (look) => ({
      controls: [],
      headlines: [
        { label: { en: 'Reliability index β', ja: '信頼性指標 β' }, value: tables.betaText(result.beta) },
        {
          label: { en: 'Failure probability', ja: '破壊確率' },
          value: tables.chanceText(result.pf),
          note: interval && { en: `95% interval ${interval.join(' to ')}`, ja: `95%信頼区間 ${interval.join(' 〜 ')}` },
        },
        { label: { en: 'Evaluations', ja: '解析回数' }, value: countText(result.evaluations) },
      ],
      panels: [
        ...figurePanel('plane', planeFigure(problem, result), look),
        ...figurePanel('alpha', alphaFigure(problem, result), look),
        ...figurePanel('progress', stepsFigure(result) ?? convergenceFigure(result), look),
        ...tablePanel('estimates', { en: 'Estimates', ja: '推定結果' }, tables.estimatesTable(result), look),
        ...tablePanel('variables', { en: 'Variables', ja: '確率変数' }, tables.variablesTable(problem, result), look),
        ...tablePanel('points', { en: 'Design points', ja: '設計点' }, tables.designPointsTable(problem, result), look),
        ...tablePanel(
          'steps',
          { en: 'Steps of the response surface', ja: '応答曲面の更新' },
          tables.stepsTable(problem, result),
          look,
        ),
        ...tablePanel('levels', { en: 'Levels', ja: 'サブセットの段階' }, tables.levelsTable(result), look),
      ],
      warnings: [...warnings, ...result.warnings],
      command: `fractile reliability ${shellWord(name)}`,
    }),
  };
}

/** No solver is offered, so a file that runs a command is refused. */
export const open: Open = async (source, control) => {
  const warnings: string[] = [];
  const file = await readProblem(source, {
    platform,
    control,
    onWarning: (text) => warnings.push(text),
  });
  return async ({ backend, signal, onWarning, progress, show }) => {
    const [samplesAt, evaluationsAt] = [pacer('samples'), pacer('analyses')];
    const onProgress = (done: number, total: number) => progress(samplesAt(done, total));
    const result = await reliability(file.problem, platform, {
      ...file.options,
      backend,
      signal,
      onWarning,
      onProgress,
    });
    progress(evaluationsAt(result.evaluations, undefined, result.engine));
    show(outcomeOf(source.name, file, result, warnings));
  };
};
