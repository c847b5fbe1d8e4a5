// What ten times the targets cost. The larger table has ten copies of the reference bridge's, each with its effects
// scaled differently by up to 30%, so that no two targets are alike.
import { writeFileSync } from 'node:fs';
import { readModel } from '../dist/index.js';
import { rounded, simulated } from './timing.js';
import { MODEL } from './workload.js';

const COPIES = 10;
const HISTORIES = 20_000;
const LARGER = 'build/ten-bridges.json';

const model = await readModel(MODEL);
const effects = Array.from({ length: COPIES }, (_, copy) =>
  model.effects.map(({ section, effect, ...loads }, row) => {
    const scaled = Object.entries(loads).map(([load, value], i) => [
      load,
      value * (1 + 0.3 * Math.sin((1 + copy) * (1 + row) * Math.sqrt(2 + i))),
    ]);
    return { section: `${section}/${copy}`, effect, ...Object.fromEntries(scaled) };
  }),
).flat();
writeFileSync(LARGER, JSON.stringify({ ...model, effects }));

const rows = ['cpu', 'gpu'].map((backend) => {
  const [few, many] = [MODEL, LARGER].map((file) => simulated(file, ['--backend', backend, '--histories', HISTORIES]));
  if (many.seconds > COPIES * few.seconds) process.exitCode = 1;
  return {
    backend,
    [`seconds, ${few.result.targets.length} targets`]: rounded(few.seconds),
    [`seconds, ${many.result.targets.length} targets`]: rounded(many.seconds),
    ratio: rounded(many.seconds / few.seconds),
    'peak MB': many.megabytes,
  };
});
console.table(rows);
