// Builds the general C baseline, and writes a model as it reads one.
import { writeFileSync } from 'node:fs';
import { importSource } from './source.js';
import { compiledC } from './timing.js';

const { openFile, readModel, dependencyOrder, quantileTable, monthStarts, loadSet } = await importSource('baseline', [
  ...['apps/disk/files', 'src/model/read-model', 'src/model/calendar'],
  ...['src/histories/common/load-order', 'src/histories/common/quantile-table', 'src/histories/stream/layout'],
]);

const LANES = 32;
export const BASELINE = compiledC('general-baseline');

export async function writeBaselineInput(modelFile, file) {
  const model = await readModel(await openFile(modelFile));
  const { loads, targets } = model;
  const order = [...new Set([...dependencyOrder(loads), ...loads.keys()])];
  const intensities = [...new Set(loads.flatMap((load) => load.months ?? load.intensity))].filter(Boolean);
  const starts = loads.some((load) => load.months) ? monthStarts(model) : [0, model.steps];
  const padded = LANES * Math.ceil(targets.length / LANES);

  const fields = order.flatMap((column) => {
    const { process, duration = 1, probability = 1, reversible, onlyWith = [], notWith = [], ...load } = loads[column];
    return [
      ...[['permanent', 'pulse', 'renewal'].indexOf(process), duration, probability, reversible ? 1 : 0],
      ...[onlyWith, notWith].flatMap((others) => loadSet(others.map((other) => order.indexOf(other)))),
      ...(load.months ?? Array(12).fill(load.intensity)).map((intensity) => intensities.indexOf(intensity)),
    ];
  });
  const effects = new Float32Array(order.length * padded);
  for (const [place, column] of order.entries()) {
    const severities = targets.map(({ extreme, effects }) => (extreme === 'max' ? 1 : -1) * effects[column]);
    effects.set(severities, place * padded);
  }
  const parts = [
    Int32Array.of(model.steps, loads.length, padded, starts.length, intensities.length),
    Float64Array.from(fields),
    Int32Array.from(starts),
    ...intensities.map(quantileTable),
    effects,
  ];
  writeFileSync(file, Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer))));
}
