// What an app needs to call any door.
export type { Finding, Output } from './finding.js';
export type { Host, RunRequest, Runs } from './host.js';
export { Warnings } from './warnings.js';
