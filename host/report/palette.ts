// Okabe and Ito's colours, extended by Paul Tol's muted set. Both are made for colour-blind readers.

/** For what is not a load: data, the lines they are compared with, and verdicts. */
export const COLOURS = {
  ink: '#1c2733',
  muted: '#6b7785',
  faint: '#d5dbe1',
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  purple: '#aa4499',
} as const;

const SERIES = [
  ...['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9'],
  ...['#332288', '#999933', '#882255', '#44aa99', '#ddcc77', '#117733'],
];

/** The colour of the index-th of several methods, spans or other series. */
export const seriesColour = (index: number): string => SERIES[index % SERIES.length];

/** The usual symbols of bridge loads keep their colour from one model to the next. */
const RESERVED = new Map([
  ['D', '#8793a0'],
  ...['L', 'TH', 'WS', 'EQ', 'TF', 'SW', 'WL', 'CO'].map((name, index) => [name, seriesColour(index)] as const),
]);

/** One colour per load. Give every load of the page, in the model's order, so that all its figures agree. */
export function loadColours(names: readonly string[]): (name: string) => string {
  const taken = new Set(names.map((name) => RESERVED.get(name)));
  const spare = [...SERIES.filter((colour) => !taken.has(colour)), ...SERIES.filter((colour) => taken.has(colour))];
  const others = [...new Set(names)].filter((name) => !RESERVED.has(name));
  return (name) => RESERVED.get(name) ?? spare[Math.max(0, others.indexOf(name)) % spare.length];
}
