// Flags that several commands share, and the parsers of their values.

import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BackendChoice } from '../../../src/device/platform.js';
import { STREAM_VERSIONS } from '../../../src/histories/choose-stream.js';

export function numberWhere(isValid: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || !isValid(value)) throw new InvalidArgumentError(`Give ${expected}.`);
    return value;
  };
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return numberWhere((n) => Number.isInteger(n) && n >= min && n <= max, `a whole number from ${min} to ${max}`);
}

export const positiveNumber = numberWhere((x) => x > 0, 'a number above 0');
export const probability = numberWhere((p) => p > 0 && p < 1, 'a probability between 0 and 1, such as 0.95');

export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(',').map(parse);
}

export interface EngineFlags {
  backend: BackendChoice;
  adapter?: string;
  threads?: number;
  seed?: number;
  stream?: number;
}

export function withDeviceFlags(command: Command): Command {
  return command
    .addOption(new Option('--backend <name>', 'where to compute').choices(['auto', 'gpu', 'cpu']).default('auto'))
    .option('--adapter <which>', 'a GPU, by its number in `doctor` or part of its name, or all')
    .option('--threads <N>', 'threads of the CPU backend (default: every core)', wholeNumber(1, 1024));
}

export function withEngineFlags(command: Command): Command {
  return withDeviceFlags(command.option('--seed <S>', 'seed of the random stream', wholeNumber(0)));
}

/** For a command that may simulate load histories. */
export function withHistoryFlags(command: Command): Command {
  return withEngineFlags(command).option(
    '--stream <version>',
    "version of the histories' random stream (default: a stored run's own, or else the quicker for the model)",
    wholeNumber(1, STREAM_VERSIONS.length),
  );
}

export const jsonFlag = (): Option => new Option('--json', 'print one JSON document and nothing else');
