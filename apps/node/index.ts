export { AnalysisError, InputError } from '../../src/errors.js';
