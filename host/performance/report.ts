import { barX, dot, line, ruleX, text } from '@observablehq/plot';
import type { Canvas, Figure } from '../report/figure.js';
import { significant } from '../report/format.js';
import { figures, page, paragraph } from '../report/page.js';
import { COLOURS } from '../report/palette.js';
import { type Point, type Study, SWEEPS, type Sweep } from './study.js';

const AXES: Record<Sweep, { label: string; caption: string }> = {
  histories: { label: 'histories in the run', caption: 'Whole runs, with planning and start-up.' },
  targets: { label: 'targets', caption: 'Steady rate. Drawing and screening the loads is shared by all targets.' },
  loads: {
    label: 'variable loads',
    caption: 'Steady rate. More loads have more ways to coincide, so more steps are kept.',
  },
  batchSize: { label: 'histories in a batch', caption: 'Steady rate. A run chooses its own batch size.' },
};

function sweepFigure(sweep: Sweep, points: readonly Point[]): Figure {
  const channels = { x: 'size', y: 'historiesPerSecond' };
  return {
    title: `Throughput against ${AXES[sweep].label}`,
    caption: AXES[sweep].caption,
    plot: () => ({
      x: { type: 'point', label: AXES[sweep].label, tickFormat: ',' },
      y: { label: 'histories a second', zero: true, nice: true, tickFormat: '~s' },
      marks: [line(points, { ...channels, stroke: COLOURS.blue }), dot(points, { ...channels, fill: COLOURS.blue })],
    }),
  };
}

function stageFigure({ method, secondsPerHistory }: NonNullable<Study['stages']>): Figure {
  const stages = Object.entries(secondsPerHistory).map(([stage, seconds]) => ({ stage, time: 1e6 * seconds }));
  return {
    title: 'Time in each kernel',
    caption: `Measured by ${method}, with the passes that redo a history counted in.`,
    plot: () => ({
      height: 200,
      marginRight: 50,
      x: { label: 'microseconds a history', grid: true },
      y: { label: null, grid: false, domain: stages.map(({ stage }) => stage) },
      marks: [
        barX(stages, { x: 'time', y: 'stage', fill: COLOURS.blue }),
        text(stages, { x: 'time', y: 'stage', text: ({ time }) => significant(time, 3), textAnchor: 'start', dx: 6 }),
        ruleX([0]),
      ],
    }),
  };
}

export function performanceReport({ engine, base, sweeps, stages }: Study, canvas: Canvas): string {
  const model = `${base.steps.toLocaleString('en')} steps, ${base.targets} targets and ${base.loads} variable loads`;
  return page({
    title: 'Performance',
    subtitle: engine.adapter,
    sections: [
      {
        title: 'Throughput',
        body: [
          paragraph(`Each plot varies one size of a synthetic bridge with ${model}.`),
          figures(
            SWEEPS.map((sweep) => sweepFigure(sweep, sweeps[sweep])),
            canvas,
            2,
          ),
        ],
      },
      stages && { title: 'Stages', body: figures([stageFigure(stages)], canvas) },
    ],
    provenance: [['Device', `${engine.backend}: ${engine.adapter}`]],
  });
}
