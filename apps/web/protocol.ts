// The messages between the page and its workers. The page only shows: workers read, compute and draw.
import type { Language, Phrase } from '../../host/report/phrase.js';
import type { BackendChoice, Engine } from '../../src/device/platform.js';
import type { Page, Project } from './project.js';

/** The values of a view's controls, by key. A study ignores those that do not fit its model. */
export type Choices = Readonly<Record<string, string>>;

export interface Look {
  readonly language: Language;
  /** In pixels, of a figure that takes one column of the results, and of one that takes them all. */
  readonly widths: { readonly narrow: number; readonly wide: number };
  readonly choices: Choices;
}

export interface Control {
  readonly key: string;
  readonly label: Phrase;
  readonly value: string;
  readonly options: readonly (readonly [value: string, label: Phrase])[];
}

export interface Panel {
  readonly id: string;
  /** From the report kit, which escapes all text. Clicking an element with `data-choose` makes the choices in it. */
  readonly markup: string;
  readonly wide?: boolean;
  readonly controls?: readonly Control[];
}

export interface Headline {
  readonly label: Phrase;
  readonly value: string;
  readonly note?: Phrase;
  /** Of the load that it is about. */
  readonly colour?: string;
}

export interface View {
  readonly controls: readonly Control[];
  readonly headlines: readonly Headline[];
  readonly warnings: readonly string[];
  readonly panels: readonly Panel[];
  /** What gives the same numbers on the command line. */
  readonly command: string;
  /** File names. */
  readonly downloads: readonly string[];
}

export interface Fault {
  readonly message: Phrase;
  /** The message without its place. */
  readonly reason: Phrase;
  /** These two are given only where the fault lies in the project's own document. */
  readonly path?: readonly string[];
  readonly line?: number;
}

export interface Progress {
  readonly unit: 'histories' | 'samples' | 'cases' | 'analyses';
  readonly done: number;
  readonly total?: number;
  readonly perSecond?: number;
  readonly engine?: Engine;
}

export type Phase = 'running' | 'done' | 'stopped' | 'invalid' | 'failed';

export interface RunState {
  readonly phase: Phase;
  readonly progress?: Progress;
  readonly fault?: Fault;
  /** How often the run has lost its GPU. */
  readonly deviceLosses?: number;
  /** Why the run left its GPU for the CPU. */
  readonly deviceWarning?: string;
}

export interface Run {
  readonly id: number;
  readonly page: Page;
  readonly project: Project;
  readonly backend: BackendChoice;
}

export type Request =
  | { readonly kind: 'run'; readonly run: Run; readonly look: Look }
  | { readonly kind: 'look'; readonly look: Look }
  | { readonly kind: 'stop' | 'cancel' }
  | { readonly kind: 'download'; readonly name: string };

export type Reply =
  | { readonly kind: 'heard' }
  | { readonly kind: 'state'; readonly id: number; readonly state: RunState }
  | { readonly kind: 'view'; readonly id: number; readonly view: View }
  | { readonly kind: 'file'; readonly file: File }
  | { readonly kind: 'no file'; readonly fault: Fault };

/** Files that the user brings, and the project that they join if none of them is a document. */
export interface Intake {
  readonly files: readonly File[];
  readonly current: Opened;
}

export interface Opened {
  readonly page: Page;
  readonly project: Project;
}

export type IntakeReply = Opened | { readonly fault: Fault; readonly lacksFile: boolean };
