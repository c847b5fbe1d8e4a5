// The figures of a simulation, for an app that lays them out itself.
export { gumbelFigure, plottedFractiles } from './gumbel-figure.js';
export { toGumbelPaper } from './gumbel-paper.js';
export { replayFigure } from './replay-figure.js';
export { contributionFigure, envelopeFigure, MOST_BARS } from './section-figures.js';
export { coloursOf, effectsOf, fractileLabel, makeupOf, spread } from './series.js';
