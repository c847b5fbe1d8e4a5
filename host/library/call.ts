// One call of a library function: from a caller's options to a host, through a door, and back to plain data.
import * as z from 'zod';
import { InputError } from '../../src/base/errors.js';
import type { Platform } from '../../src/device/platform.js';
import { STREAM_VERSIONS } from '../../src/histories/choose-stream.js';
import { quote, suggestion } from '../../src/input/names.js';
import type { Source } from '../../src/input/source.js';
import type { Finding } from '../analysis/finding.js';
import type { Host } from '../analysis/host.js';
import { checkedLater, checkOptions } from '../analysis/options.js';
import { Warnings } from '../analysis/warnings.js';
import type { SolverHost } from '../reliability/index.js';
import { Inputs } from './input.js';
import type { Reports } from './reports.js';
import type { ClusterOptions, DeviceOptions, SolverOptions } from './types.js';

/** What Node has and a browser lacks. */
export interface Machine {
  readonly open: Source['open'];
  /** Runs one call, none of whose outputs may replace its inputs. */
  apart<T>(call: () => Promise<T>): Promise<T>;
  /** `input` is the path of the call's input, if it has one. */
  lend(
    options: ClusterOptions & SolverOptions & Pick<Host, 'threads'>,
    input?: string,
  ): Pick<SolverHost, 'runs' | 'runSolver'>;
  save(finding: Finding, out: string): Promise<void>;
}

export interface Door<Input, Options, Result> {
  readonly OPTIONS: z.ZodObject;
  analyse(input: Input, options: Options, host: SolverHost): Promise<Finding<Result>>;
}

const HOST_OPTIONS = z.object({
  backend: z.enum(['auto', 'gpu', 'cpu']).optional(),
  adapter: z.union([z.string(), z.number()]).transform(String).optional(),
  threads: z.int().min(1).max(1024).optional(),
  stream: z.int().min(1).max(STREAM_VERSIONS.length).optional(),
  signal: checkedLater<AbortSignal>(),
  onProgress: checkedLater<DeviceOptions['onProgress']>(),
  files: checkedLater<DeviceOptions['files']>(),
  redis: z.string().optional(),
  jobSize: z.int().min(1).optional(),
  allowCommand: z.boolean().optional(),
  cache: z.union([z.string(), z.literal(false)]).optional(),
});
const NEED_A_MACHINE = ['out', 'extremes', 'redis', 'jobSize', 'allowCommand', 'cache'];

const spell = (option: string, value: string) => `the option ${option}: '${value}'`;

/** A misspelt option would otherwise change the answer in silence. It is no error, as programs may share one object. */
function unknownOptions(options: object, door: z.ZodObject): string[] {
  const known = Object.keys({ ...door.shape, ...HOST_OPTIONS.shape });
  return Object.entries(options)
    .filter(([key, value]) => value !== undefined && !known.includes(key))
    .map(
      ([key]) => `The option ${quote(key)} is not one of this analysis, and was left out; ${suggestion(key, known)}`,
    );
}

/** `open` makes a door's input of the caller's. It may also replace options that hold a file. */
export function callerOn(platform: Platform, reports: Reports, machine?: Machine) {
  return function call<Input, Options, Result extends object>(
    load: Promise<Door<Input, Options, Result>>,
    options: NoInfer<Partial<Record<keyof Options, unknown>>> = {},
    open: (inputs: Inputs) => Promise<[input: NoInfer<Input>, replaced?: NoInfer<Partial<Options>>]>,
  ): Promise<Result> {
    async function run(): Promise<Result> {
      const door = await load;
      const { backend, adapter, threads, stream, signal, onProgress, files, ...rest } = checkOptions(
        options,
        HOST_OPTIONS,
      );
      const given: Record<string, unknown> = options;
      const lacking = machine ? undefined : NEED_A_MACHINE.find((key) => given[key]);
      if (lacking) throw new InputError(`options: ${lacking} needs Node; leave it out in a browser`);
      signal?.throwIfAborted();

      const inputs = await Inputs.of(files, machine?.open);
      const [input, replaced] = await open(inputs);
      const lent = machine?.lend({ ...rest, threads }, (input as Partial<Source> | undefined)?.name);
      const host = { platform, open: inputs.open, spell, backend, adapter, threads, stream, ...lent };
      const warnings = new Warnings();
      warnings.add(...unknownOptions(options, door.OPTIONS));
      // By name, since an option may be inherited.
      const own = Object.fromEntries(Object.keys(door.OPTIONS.shape).map((key) => [key, given[key]]));
      const finding = await door.analyse(input, { ...own, ...replaced } as Options, {
        ...{ ...host, warnings, signal },
        onProgress: onProgress && ((done, total) => onProgress(done, total)),
      });
      if (typeof given.out === 'string' && 'out' in door.OPTIONS.shape) await machine?.save(finding, given.out);
      reports.note(finding, { ...host, warnings });
      return finding.result;
    }
    return machine ? machine.apart(run) : run();
  };
}
