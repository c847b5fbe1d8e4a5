// The options of every command that reads a table.
import { type Command, Option } from 'commander';
import { DELIMITERS } from '../../../src/input/table-options.js';
import { wholeNumber } from './options.js';

/** The flags bear the names of `TableOptions`. */
export function withTableFlags(command: Command): Command {
  const group = 'Reading the table (each is found from the file unless given):';
  const options = [
    new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']),
    new Option('--delimiter <name>', 'what separates the cells').choices(Object.keys(DELIMITERS)),
    new Option('--encoding <name>', 'such as shift_jis or windows-1252'),
    new Option('--sheet <name>', 'the sheet of an xlsx workbook, by name or number'),
    new Option('--header-line <N>', 'the line that names the columns, or 0 if none does').argParser(wholeNumber(0)),
  ];
  for (const option of options) command.addOption(option.helpGroup(group));
  return command;
}
