import { analyse, loadFigures, tables } from '../../../../host/calibrate/index.js';
import type { Source } from '../../../../src/input/source.js';
import { hostOf } from '../kit/host.js';
import type { Analysis, Outcome } from '../kit/page.js';
import { figurePanel, shellWord, tablePanel } from '../kit/panels.js';

export { read } from '../../../../host/calibrate/index.js';

const figures = await loadFigures();

function outcomeOf(name: string, { result, output }: Awaited<ReturnType<typeof analyse>>): Outcome {
  const { weightedBeta, targetBeta, codes, warnings } = result;
  const existing = { en: 'Existing design, weighted β', ja: '現行設計の重み付き平均 β' };
  return {
    files: {
      'calibration.csv': output['cases.csv'],
      'result.json': output['result.json'],
      'report.html': output['report.html'],
    },
    view: (look) => ({
      controls: [],
      headlines: [
        { label: { en: 'Target β', ja: '目標 β' }, value: targetBeta.toFixed(3) },
        ...(weightedBeta === undefined ? [] : [{ label: existing, value: weightedBeta.toFixed(3) }]),
        ...codes.map((code) => ({
          label: code.name,
          value: code.weightedBeta.toFixed(3),
          note: {
            en: `β, off target by ${code.deviation.toFixed(3)}`,
            ja: `β、目標との差 ${code.deviation.toFixed(3)}`,
          },
        })),
      ],
      panels: [
        ...figurePanel('codes', figures.codesFigure(result), look),
        ...figurePanel('fit', figures.fitFigure(result), look),
        ...figurePanel('factors', figures.factorsFigure(result), look),
        ...figurePanel('sizes', figures.sizesFigure(result), look),
        ...tablePanel('code', { en: 'The fitted code', ja: '近似した設計式' }, tables.codesTable(result), look),
        ...tablePanel('cases', { en: 'Design cases', ja: '設計ケース' }, tables.casesTable(result), look),
        ...tablePanel('own', { en: 'Factors of each case', ja: 'ケース別の係数' }, tables.factorsTable(result), look),
        ...figurePanel('scenarios', figures.scenariosFigure(result), look, true),
      ],
      warnings,
      command: `fractile calibrate ${shellWord(name)}`,
    }),
  };
}

export const open =
  (source: Source): Analysis =>
  async (stage) =>
    stage.show(outcomeOf(source.name, await analyse(source, {}, hostOf(source, stage, 'cases'))));
