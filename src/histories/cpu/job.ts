export { historyMachine as job } from '../stream1/machine.js';
