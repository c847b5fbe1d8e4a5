// Which page is open, each page's project, and the ways in which a project arrives and leaves.
import { useEffect, useRef, useState } from 'preact/hooks';
import { EXAMPLES } from '../examples.js';
import { refusal, takeIn } from '../intake.js';
import { filesOf, fragmentOf, isModelLink } from '../link.js';
import { isDocument, PAGES, type Page, type Project } from '../project.js';
import type { IntakeReply, Opened } from '../protocol.js';
import { storeProject } from '../storage.js';
import type { Notice } from './notice.js';

export interface Workspace extends Opened {
  /** Changes whenever another project comes into view, but not with an edit. */
  readonly subject: string;
  readonly notice?: Notice;
  notify(notice: Notice | undefined): void;
  edit(text: string): void;
  replace(project: Project): void;
  open(files: File[]): void;
  share(): void;
}

const WORDS = {
  kept: { en: 'Your model is unchanged.', ja: '現在のモデルは変更していません。' },
  awaited: {
    en: 'Open that file next, or both together.',
    ja: '続けてそのファイルを開くか、両方を同時に開いてください。',
  },
  notStored: {
    en: 'This browser is not keeping your edits. Download the model before you leave.',
    ja: 'このブラウザでは編集内容を保存できません。ページを離れる前にモデルをダウンロードしてください。',
  },
  damagedLink: {
    en: 'The link is damaged or was cut short. Ask for it again, or for the model file.',
    ja: 'リンクが壊れているか、途中で切れています。リンクまたはモデルファイルを再度入手してください。',
  },
  longLink: {
    en: 'This model is too large for a link. Download it and send the file.',
    ja: 'このモデルはリンクにするには大きすぎます。ダウンロードしてファイルを送ってください。',
  },
  copied: { en: 'Copied. The link holds the whole model.', ja: 'コピーしました。リンクにはモデル全体が含まれます。' },
  copy: {
    en: 'Copy this link. It holds the whole model.',
    ja: 'このリンクをコピーしてください。モデル全体が含まれます。',
  },
};

const pageInAddress = () => PAGES.find((page) => location.hash === `#${page}`);

export function useWorkspace(stored: Partial<Record<Page, Project>>): Workspace {
  const [page, setPage] = useState(pageInAddress() ?? PAGES[0]);
  const [projects, setProjects] = useState(stored);
  const [openings, setOpenings] = useState(0);
  const [notice, notify] = useState<Notice>();
  const projectOf = (each: Page) => projects[each] ?? EXAMPLES[each][0].project;
  // Files take a while to check, and edits made meanwhile count.
  const latest = useRef({ page, projectOf });
  latest.current = { page, projectOf };
  /** A document that was refused only for want of a file, which may come next. */
  const waiting = useRef<File[]>([]);
  const hasWarned = useRef(false);

  async function keep({ page, project }: Opened) {
    setProjects((all) => ({ ...all, [page]: project }));
    if ((await storeProject(page, project)) || hasWarned.current) return;
    hasWarned.current = true;
    notify({ tone: 'fault', text: [WORDS.notStored] });
  }

  function show(opened: Opened) {
    keep(opened);
    setOpenings((count) => count + 1);
    setPage(opened.page);
    history.replaceState(null, '', `#${opened.page}`);
    notify(undefined);
  }

  /** Shows a project, and offers to bring back any work of the user's that it displaces. */
  function adopt(opened: Opened) {
    const displaced = latest.current.projectOf(opened.page);
    const { name } = opened.project;
    show(opened);
    if (EXAMPLES[opened.page].some(({ project }) => project.text === displaced.text)) return;
    const undo = () => show({ page: opened.page, project: displaced });
    const text = { en: `${name} has replaced your earlier model.`, ja: `以前のモデルを ${name} に置き換えました。` };
    notify({ tone: 'news', text: [text], undo });
  }

  function settle(reply: IntakeReply) {
    if (!('fault' in reply)) return adopt(reply);
    notify({ tone: 'fault', text: [reply.fault.message, reply.lacksFile ? WORDS.awaited : WORDS.kept] });
  }

  async function open(given: File[]) {
    if (given.length === 0) return;
    const { page, projectOf } = latest.current;
    const files = given.some(isDocument) ? given : [...waiting.current, ...given];
    notify({ tone: 'news', text: [{ en: 'Reading…', ja: '読み込み中…' }] });
    const reply = await takeIn({ files, current: { page, project: projectOf(page) } });
    waiting.current = 'fault' in reply && reply.lacksFile ? files : [];
    settle(reply);
  }

  async function share() {
    const fragment = await fragmentOf(projectOf(page));
    if (!fragment) return notify({ tone: 'fault', text: [WORDS.longLink] });
    const link = new URL(fragment, location.href).href;
    notify({ tone: 'news', text: [WORDS.copy], link });
    // The clipboard may be absent or refused, which leaves the link on show.
    navigator.clipboard?.writeText(link).then(
      () => notify({ tone: 'news', text: [WORDS.copied], link }),
      () => {},
    );
  }

  useEffect(() => {
    const follow = () => {
      const { hash } = location;
      if (!isModelLink(hash)) return setPage(pageInAddress() ?? PAGES[0]);
      // Left in the address, the link would undo the user's edits at each reload.
      history.replaceState(null, '', `#${latest.current.page}`);
      filesOf(hash).then(open, () => settle(refusal(WORDS.damagedLink)));
    };
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  const project = projectOf(page);
  return {
    page,
    project,
    subject: `${page} ${openings}`,
    notice,
    notify,
    edit: (text) => keep({ page, project: { ...project, text } }),
    replace: (other) => adopt({ page, project: other }),
    open,
    share,
  };
}
