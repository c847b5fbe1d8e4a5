import { analyse, loadFigures, type PiersFinding, tables } from '../../../../host/piers/index.js';
import { significant } from '../../../../host/report/format.js';
import type { Source } from '../../../../src/input/source.js';
import type { Look } from '../../protocol.js';
import { hostOf } from '../kit/host.js';
import type { Analysis } from '../kit/page.js';
import { controlOf, figurePanel, shellWord, tablePanel } from '../kit/panels.js';

export { read } from '../../../../host/piers/index.js';

const figures = await loadFigures();

const { designTable, scatterTable, share } = tables;

function viewOf(name: string, { study, result }: PiersFinding, look: Look) {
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

export const open =
  (source: Source): Analysis =>
  async (stage) => {
    await analyse(source, {}, hostOf(source, stage), (soFar) =>
      stage.show({ view: (look) => viewOf(source.name, soFar, look), files: soFar.output }),
    );
  };
