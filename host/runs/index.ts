// What the apps that store runs, or share them among machines, need of a run's parts. It is no analysis.
export { extremesHeader, extremesRows } from './extremes-csv.js';
export { isCompact, type Keeping, SAMPLE_BYTES } from './keeping.js';
export { modelData, modelDataSchema } from './model-data.js';
export { Packer } from './packer.js';
export {
  between,
  cutAt,
  endOf,
  type HistorySource,
  isCounts,
  type Part,
  type SourceControl,
  sliceBatch,
} from './part.js';
export { MOST_SHARDS, type Shard, shardName, shardRange, WHOLE_RUN } from './shard.js';
export { localSource, type OpenSource, type SimulationOptions, settleOptions, simulateFrom } from './simulate.js';
export type { Simulation } from './simulation.js';
