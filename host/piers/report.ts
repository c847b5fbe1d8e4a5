import { countText } from '../report/format.js';
import { html } from '../report/html.js';
import { figures, folded, inputFiles, page, paragraph, type ReportCanvas, tableOf } from '../report/page.js';
import { motionFigure, spectrumFigure } from '../spectrum/figures.js';
import { covFigure, fragilityFigure, loopFigure, sensitivityFigure } from './figures.js';
import type { PierStudy } from './read-piers.js';
import type { PiersResult } from './study.js';
import { designTable, fragilityTable, motionsTable, piersTable, scatterTable, sensitivityTable } from './tables.js';

/** These keep the report of a large study to a size that a browser opens. */
const MOST_DRAWN = { piers: 12, motions: 4 };

export function piersReport(study: PierStudy, result: PiersResult, canvas: ReportCanvas): string {
  const { piers, motions, structuralFactor, engine } = result;
  const drawnPiers = piers.slice(0, MOST_DRAWN.piers);
  const drawnMotions = study.motions.slice(0, MOST_DRAWN.motions);
  const isCut = drawnPiers.length < piers.length || drawnMotions.length < motions.length;
  const byMotion = (tableFor: typeof designTable) =>
    motions.map(({ name }, i) => [html`<h3>${name}</h3>`, tableOf(tableFor(result, i))]);
  const grounds = drawnMotions.flatMap((motion) => [
    motionFigure(motion.name, motion),
    spectrumFigure(`Spectrum of ${motion.name}`, motion, motion.synthesis?.target, motion.scale),
  ]);
  const covs = drawnMotions.flatMap((_, i) => [
    covFigure(result, i, 'peakDisplacement'),
    covFigure(result, i, 'peakForce'),
  ]);
  const eachRun = <T>(of: (pier: number, motion: number) => T) =>
    drawnPiers.flatMap((_, pier) => drawnMotions.map((_, motion) => of(pier, motion)));
  const curves = eachRun((i, k) =>
    fragilityFigure(`${piers[i].name}, ${motions[k].name}`, piers[i].motions[k].fragility),
  );
  const overAll = drawnPiers.map(({ name, fragility }) => fragilityFigure(`${name}, all motions`, fragility));
  return page({
    title: result.name,
    subtitle: study.description ?? 'Seismic variability of steel piers',
    headlines: [
      ['Mean structural factor', structuralFactor === null ? 'none' : structuralFactor.toFixed(3)],
      ['Piers and motions', `${piers.length} × ${motions.length}`],
      ['Samples of each', countText(result.samples)],
    ],
    warnings: result.warnings,
    sections: [
      {
        title: 'Piers',
        body: [
          tableOf(piersTable(result)),
          paragraph('The COV of each, from the variation of materials and dimensions:'),
          tableOf(piersTable(result, 'cov')),
          isCut && paragraph(`Figures show the first ${drawnPiers.length} piers and ${drawnMotions.length} motions.`),
        ],
      },
      { title: 'Ground motions', body: [tableOf(motionsTable(result)), figures(grounds, canvas, 2)] },
      {
        title: 'Variability',
        body: [
          paragraph(
            'The COV of peak displacement δ and peak force H: by the two-point estimate, by Monte Carlo on its three ' +
              'inputs, and by Monte Carlo on materials and dimensions. Runs that collapse are left out.',
          ),
          figures(covs, canvas, 2),
          byMotion(scatterTable),
        ],
      },
      {
        title: 'Design displacement',
        body: [
          paragraph('The estimate is SI times the equivalent period over 2π. The factor is 1 + the COV of δ.'),
          byMotion(designTable),
        ],
      },
      {
        title: 'Sensitivity',
        body: [figures([sensitivityFigure(result)], canvas), folded('Each pier', byMotion(sensitivityTable))],
      },
      {
        title: 'Hysteresis',
        body: figures(
          eachRun((pier, motion) => loopFigure(study, pier, motion)),
          canvas,
          2,
        ),
      },
      study.fragility.scales.length > 0 && {
        title: 'Fragility',
        body: [
          paragraph(
            'The tables give the scale at which half the samples reach each state. Solid lines are lognormal fits.',
          ),
          byMotion(fragilityTable),
          figures(curves, canvas, 2),
          motions.length > 1 && folded('Over all the motions', figures(overAll, canvas, 2)),
        ],
      },
      { title: 'Inputs', body: inputFiles(canvas.files) },
    ],
    provenance: [
      ['Hysteresis', result.hysteresis],
      ['Seed', `${result.seed}, stream ${result.stream}`],
      ['Device', `${engine.backend.toUpperCase()}: ${engine.adapter}`],
    ],
  });
}
