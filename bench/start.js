// How long the shortest commands take, beside the first release. Each time is the least of several.
import { RELEASE } from './first-release.js';
import { rounded, timed } from './timing.js';
import { MODEL } from './workload.js';

const REPEATS = 10;
const COMMANDS = {
  'Node alone': () => ['-e', '0'],
  '--version': (dist) => [`${dist}/cli.js`, '--version'],
  '--help': (dist) => [`${dist}/cli.js`, '--help'],
  'importing the library': (dist) => ['--input-type=module', '-e', `await import('./${dist}/index.js')`],
  'one history of the reference bridge': (dist) => [`${dist}/cli.js`, 'simulate', MODEL, '--histories', 1],
  'one history of the building': (dist) => [
    `${dist}/cli.js`,
    'simulate',
    'bench/models/building.yaml',
    '--histories',
    1,
  ],
};

const rows = Object.entries(COMMANDS).map(([name, argumentsFor]) => {
  const least = [Infinity, Infinity];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const [i, dist] of [`${RELEASE.folder}/dist`, 'dist'].entries())
      least[i] = Math.min(least[i], timed(process.execPath, argumentsFor(dist)).seconds);
  }
  return [name, { [`${RELEASE.commit}, s`]: rounded(least[0]), 'now, s': rounded(least[1]) }];
});
console.table(Object.fromEntries(rows));
