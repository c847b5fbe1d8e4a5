import { jsonText, significant } from '../../../../host/format.js';
import * as figures from '../../../../host/seismic/figures.js';
import { type PierStudy, readPiers } from '../../../../host/seismic/read-piers.js';
import { piersReport } from '../../../../host/seismic/report.js';
import { type PiersResult, studyPiers } from '../../../../host/seismic/study.js';
import { designTable, responsesCsv, scatterTable, share } from '../../../../host/seismic/tables.js';
import type { Engine } from '../../../../src/device/platform.js';
import type { Look } from '../../protocol.js';
import { pacer } from '../pace.js';
import type { Open } from '../page.js';
import { controlOf, figurePanel, shellWord, tablePanel } from '../panels.js';
import { platform } from '../platform.js';

function viewOf(name: string, study: PierStudy, result: PiersResult, look: Look) {
  const numbered = (list: readonly { name: string }[]) => list.map((item, i) => [String(i), item.name] as const);
  const controls = [
    controlOf(look, 'pier', { en: 'Pier', ja: '橋脚' }, numbered(result.piers)),
    controlOf(look, 'motion', { en: 'Ground motion', ja: '地震動' }, numbered(study.motions)),
  ];
  const [pier, motion] = controls.map(({ value }) => Number(value));
  const ground = study.motions[motion];
  const { monteCarlo, twoPoint, structuralFactor, fragility } = result.piers[pier].motions[motion];
  const peak = monteCarlo.peakDisplacement;
  const [shortcut, mean] = [share(twoPoint.peakDisplacement?.cov), result.structuralFactor?.toFixed(3) ?? '-'];
  const spectrum = { en: `Spectrum of ${ground.name}`, ja: `${ground.name} の応答スペクトル` };
  const scatter = {
    en: 'COV of peak displacement δ and peak force H',
    ja: '最大応答変位 δ と最大応答水平荷重 H の変動係数',
  };
  return {
    controls,
    headlines: [
      {
        label: { en: 'Mean peak displacement', ja: '最大応答変位の平均' },
        value: peak ? `${significant(peak.mean, 3)} m` : '-',
      },
      {
        label: { en: 'Its COV', ja: '変動係数' },
        value: share(peak?.cov),
        note: { en: `by 8 runs ${shortcut}`, ja: `2点推定法 ${shortcut}` },
      },
      {
        label: { en: 'Structural factor', ja: '構造特性係数' },
        value: structuralFactor?.toFixed(3) ?? '-',
        note: { en: `mean of all ${mean}`, ja: `全体の平均 ${mean}` },
      },
      { label: { en: 'Collapsed', ja: '倒壊率' }, value: share(monteCarlo.collapsed / monteCarlo.runs) },
    ],
    panels: [
      ...figurePanel('loop', figures.loopFigure(study, pier, motion), look),
      ...figurePanel(
        'fragility',
        figures.fragilityFigure({ en: 'Fragility', ja: 'フラジリティ曲線' }, fragility),
        look,
      ),
      ...figurePanel('displacement', figures.covFigure(result, motion, 'peakDisplacement'), look),
      ...figurePanel('force', figures.covFigure(result, motion, 'peakForce'), look),
      ...figurePanel(
        'spectrum',
        figures.spectrumFigure(spectrum, ground, ground.synthesis?.target, ground.scale),
        look,
      ),
      ...figurePanel('sensitivity', figures.sensitivityFigure(result), look),
      ...tablePanel('scatter', scatter, scatterTable(result, motion), look),
      ...tablePanel('design', { en: 'Design displacement', ja: '設計変位' }, designTable(result, motion), look),
    ],
    warnings: result.warnings,
    command: `fractile piers ${shellWord(name)}`,
  };
}

export const open: Open = async (source) => {
  const study = await readPiers(source);
  return async ({ backend, signal, onWarning, progress, show }) => {
    const samplesAt = pacer('samples');
    const onProgress = (done: number, total: number, engine?: Engine) => progress(samplesAt(done, total, engine));
    const onPier = (result: PiersResult) =>
      show({
        view: (look) => viewOf(source.name, study, result, look),
        files: {
          'responses.csv': () => responsesCsv(result),
          'result.json': () => jsonText(result),
          'report.html': (canvas) => piersReport(study, result, canvas),
        },
      });
    await studyPiers(study, platform, { backend, signal, onWarning, onProgress, onPier });
  };
};
