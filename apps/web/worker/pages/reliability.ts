import { analyse, loadFigures, type ReliabilityFinding, tables } from '../../../../host/reliability/index.js';
import { countText } from '../../../../host/report/format.js';
import type { Source } from '../../../../src/input/source.js';
import { hostOf } from '../kit/host.js';
import { pacer } from '../kit/pace.js';
import type { Analysis, Outcome } from '../kit/page.js';
import { figurePanel, shellWord, tablePanel } from '../kit/panels.js';

export { read } from '../../../../host/reliability/index.js';

const { alphaFigure, convergenceFigure, planeFigure, stepsFigure } = await loadFigures();

function outcomeOf(name: string, { file, result, output }: ReliabilityFinding): Outcome {
  const { problem } = file;
  const interval = result.ci?.map(tables.chanceText);
  return {
    files: output,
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
      warnings: result.warnings,
      command: `fractile reliability ${shellWord(name)}`,
    }),
  };
}

export const open =
  (source: Source): Analysis =>
  async (stage) => {
    const evaluationsAt = pacer('analyses');
    const finding = await analyse(source, {}, hostOf(source, stage));
    stage.progress(evaluationsAt(finding.result.evaluations, undefined, finding.result.engine));
    stage.show(outcomeOf(source.name, finding));
  };
