export { historyMachine as job } from '../plan.js';
