import { type Calibration, calibrate } from '../../../../host/calibration/calibrate.js';
import * as figures from '../../../../host/calibration/figures.js';
import { readStudy } from '../../../../host/calibration/read-study.js';
import { calibrationReport } from '../../../../host/calibration/report.js';
import type { CalibrationStudy } from '../../../../host/calibration/study.js';
import * as tables from '../../../../host/calibration/tables.js';
import { jsonText } from '../../../../host/format.js';
import { pacer } from '../pace.js';
import type { Open, Outcome } from '../page.js';
import { figurePanel, shellWord, tablePanel } from '../panels.js';
import { platform } from '../platform.js';

function outcomeOf(name: string, study: CalibrationStudy, result: Calibration): Outcome {
  const { weightedBeta, targetBeta, codes, warnings } = result;
  const existing = { en: 'Existing design, weighted β', ja: '現行設計の重み付き平均 β' };
  return {
    files: {
      'calibration.csv': () => tables.casesCsv(result),
      'result.json': () => jsonText(result),
      'report.html': (canvas) => calibrationReport(study, result, canvas),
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

export const open: Open = async (source) => {
  const study = await readStudy(source);
  return async ({ backend, signal, onWarning, progress, show }) => {
    const casesAt = pacer('cases');
    const onProgress = (done: number, total: number) => progress(casesAt(done, total));
    show(outcomeOf(source.name, study, await calibrate(study, platform, { backend, signal, onWarning, onProgress })));
  };
};
