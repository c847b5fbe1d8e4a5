// The errors and types that the package exports on every platform.
export type { DistributionSpec } from '../src/distributions/schema.js';
export { AnalysisError, InputError } from '../src/errors.js';
export type { ModelSpec } from '../src/model/schema.js';
export type { FactorsResult } from './factors/factors.js';
export type { FactorsOptions, ReliabilityOptions, SimulateOptions } from './library.js';
export type { ReliabilityResult } from './reliability/analyse.js';
export type { ProblemSpec } from './reliability/problem-schema.js';
export type { SimulationResult } from './simulation-result.js';
