// Names, numbers and picks a platform's WebGPU adapters.
import { AnalysisError, InputError } from '../base/errors.js';
import type { Platform } from './platform.js';

export interface Listed {
  readonly adapter: GPUAdapter;
  /** From 1, as `doctor` prints it. */
  readonly number: number;
  readonly name: string;
  readonly software: boolean;
}

export function describeAdapter({ info }: GPUAdapter): { name: string; software: boolean } {
  const name =
    [info.device.replace(/-$/, ''), info.description].filter(Boolean).join(', ') ||
    `${info.vendor} ${info.architecture}`;
  // llvmpipe does not call itself a fallback adapter.
  const software = info.isFallbackAdapter || /llvmpipe|softpipe|swiftshader|basic.render/i.test(name);
  return { name: name.trim() || 'WebGPU adapter', software };
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
const squashed = (text: string) => wordsOf(text).join('');

export const isAll = (choice: string | undefined): boolean => choice?.trim().toLowerCase() === 'all';

/** Longer numbers, such as 4090, are names. */
const numbersIn = (choice: string) =>
  /^\s*\d{1,2}(\s*,\s*\d{1,2})*\s*$/.test(choice) ? choice.split(',').map(Number) : undefined;

/** Case, spaces and punctuation do not count, since Dawn writes "RTX 4090" as "rtx-4090". */
function answersTo({ adapter, number, name }: Listed, choice: string): boolean {
  const [words, text] = [wordsOf(choice), squashed(`${adapter.info.vendor ?? ''} ${name}`)];
  return numbersIn(choice)?.includes(number) ?? (words.length > 0 && words.every((word) => text.includes(word)));
}

async function* numbered(platform: Platform, wanted: 'hardware' | 'any'): AsyncGenerator<Listed> {
  let number = 0;
  for await (const adapter of platform.adapters(wanted))
    yield { adapter, number: ++number, ...describeAdapter(adapter) };
}

/** The adapters that the platform's own filter lets through, best first. */
export async function* allowedAdapters(platform: Platform, wanted: 'hardware' | 'any'): AsyncGenerator<Listed> {
  const filter = platform.adapterFilter;
  for await (const listed of numbered(platform, wanted)) {
    if (!filter || isAll(filter) || answersTo(listed, filter)) yield listed;
  }
}

/** Why no adapter is on offer, and what to do about it. */
export function whyNoAdapter({ adapterFilter, adapterAdvice }: Platform): string {
  const filtered = adapterFilter && !isAll(adapterFilter) ? ` that answers to FRACTILE_ADAPTER=${adapterFilter}` : '';
  return `No WebGPU adapter was found${filtered}. ${adapterAdvice}`;
}

/** The adapters that a user's choice means: a name, a number, several numbers, or `all`. */
export async function pickAdapters(platform: Platform, choice: string): Promise<Listed[]> {
  const all: Listed[] = [];
  for await (const listed of numbered(platform, 'any')) all.push(listed);
  if (all.length === 0) throw new AnalysisError(whyNoAdapter(platform));

  // Beside a card, a software adapter would only take the cores that feed it.
  if (isAll(choice)) return all.filter(({ software }) => software === all[0].software);
  const matches = all.filter((listed) => answersTo(listed, choice));
  const numbers = numbersIn(choice);
  if (matches.length === 0 || (numbers && matches.length < new Set(numbers).size)) {
    const choices = all.map(({ number, name }) => `\n  ${number}  ${name}`).join('');
    throw new InputError(`no adapter answers to "${choice}"; give "all", or a number or part of a name:${choices}`);
  }
  if (numbers) return matches;
  // "RTX 4070" means that card, even where an RTX 4070 Ti comes first.
  return [matches.find(({ adapter }) => squashed(adapter.info.device).endsWith(squashed(choice))) ?? matches[0]];
}
