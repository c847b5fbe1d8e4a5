import type { Batch, HistoryRange } from '../common/batch.js';
import type { Plan } from '../plan.js';
import { screenMachine } from '../screen/machine.js';
import { SearchMachine } from '../search/machine.js';

/** Returns the function that runs histories on this thread. */
export function historyMachine(plan: Plan): (range: HistoryRange) => Batch {
  if (plan.streamVersion === 1) return screenMachine(plan);
  const machine = new SearchMachine(plan);
  return (range) => machine.run(range);
}

export { historyMachine as job };
