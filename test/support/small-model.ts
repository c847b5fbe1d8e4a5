import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { scratch } from './cli.js';

export const readCsv = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true });

/** A folder with a model.json of one load and one section. */
export function smallModel(section = 'A') {
  const model = {
    period: '1 year',
    step: '1 day',
    loads: { Q: { process: 'pulse', duration: '1 day', intensity: { dist: 'exponential', mean: 1 } } },
    effects: 'effects.csv',
  };
  return scratch({
    'model.json': JSON.stringify(model),
    'effects.csv': Papa.unparse([
      ['section', 'effect', 'Q'],
      [section, 'M', 2],
    ]),
  });
}
