export { historyMachine as job } from '../../cpu/machine.js';
