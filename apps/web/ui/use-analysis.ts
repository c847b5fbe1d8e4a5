// Keeps the worker running whatever the workspace holds, and gathers what it sends back.
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Language } from '../../../host/report/phrase.js';
import type { BackendChoice } from '../../../src/device/platform.js';
import type { Choices, Look, RunState, View } from '../protocol.js';
import type { Session } from '../session.js';
import type { Workspace } from './use-workspace.js';

/** Between keystrokes of one number, a run would only be thrown away. */
const TYPING_MS = 120;

export interface Analysis {
  readonly state: RunState;
  readonly view?: View;
  /** Whether the view is of an earlier version of the model. */
  readonly isStale: boolean;
  readonly choices: Choices;
  /** The name of the file that is being made. */
  readonly making?: string;
  choose(choices: Choices): void;
  resize(widths: Look['widths']): void;
  restart(): void;
  stop(): void;
  download(name: string): void;
}

function save(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const NO_CHOICES: Choices = {};

export function useAnalysis(
  session: Session,
  { page, project, subject, notify }: Workspace,
  backend: BackendChoice,
  language: Language,
): Analysis {
  const [state, setState] = useState<RunState>({ phase: 'running' });
  const [shown, setShown] = useState<{ view: View; subject: string; text: string }>();
  const [chosen, setChosen] = useState({ subject, choices: NO_CHOICES });
  const [widths, resize] = useState({ narrow: 480, wide: 480 });
  const [making, setMaking] = useState<string>();
  const choices = chosen.subject === subject ? chosen.choices : NO_CHOICES;
  const look = useMemo(() => ({ language, widths, choices }), [language, widths, choices]);
  const latestLook = useRef(look);
  latestLook.current = look;
  const running = useRef<{ subject: string; text: string }>(undefined);

  function restart() {
    const run = { subject, text: project.text };
    running.current = run;
    session.listener = {
      onState: setState,
      onView: (view) => setShown({ view, ...run }),
      onFile(file) {
        setMaking(undefined);
        save(file);
      },
      onNoFile({ message }) {
        setMaking(undefined);
        notify({ tone: 'fault', text: [message] });
      },
    };
    setMaking(undefined);
    session.run({ page, project, backend }, latestLook.current);
  }

  useLayoutEffect(() => {
    const isEdit = running.current?.subject === subject && running.current.text !== project.text;
    // At once, so that the cores are free while the user types.
    session.cancel();
    const timer = setTimeout(restart, isEdit ? TYPING_MS : 0);
    return () => clearTimeout(timer);
  }, [subject, project, backend]);

  useEffect(() => session.look(look), [look]);

  const isPending = running.current?.subject !== subject || running.current.text !== project.text;
  return {
    // A fault stays at its field until the next version has been read, so that it does not flicker.
    state:
      isPending && (state.phase !== 'invalid' || running.current?.subject !== subject) ? { phase: 'running' } : state,
    view: shown?.subject === subject ? shown.view : undefined,
    isStale: shown?.text !== project.text,
    choices,
    making,
    choose: (more) => setChosen({ subject, choices: { ...choices, ...more } }),
    resize: (next) => resize((old) => (old.wide === next.wide && old.narrow === next.narrow ? old : next)),
    restart,
    stop: () => session.stop(),
    download(name) {
      setMaking(name);
      session.download(name);
    },
  };
}
