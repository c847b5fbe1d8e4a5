import { useEffect, useState } from 'preact/hooks';
import { type Language, translate } from '../../../host/report/phrase.js';
import type { BackendChoice } from '../../../src/device/platform.js';
import { LanguageContext } from '../language.js';
import { PAGES, type Page, type Project } from '../project.js';
import type { Session } from '../session.js';
import { storedSetting, storeSetting } from '../storage.js';
import { Editor } from './editor.js';
import { NoticeBar } from './notice.js';
import { Results } from './results.js';
import { RunBar } from './run-bar.js';
import { useAnalysis } from './use-analysis.js';
import { useDrop } from './use-drop.js';
import { useWorkspace } from './use-workspace.js';

const PAGE_NAMES = {
  simulation: { en: 'Lifetime loads', ja: '荷重の組合せ' },
  reliability: { en: 'Reliability', ja: '信頼性解析' },
  calibration: { en: 'Calibration', ja: 'キャリブレーション' },
  piers: { en: 'Piers', ja: '橋脚' },
};

function useSetting<T extends string>(key: string, values: readonly T[], initial: T) {
  const [value, setValue] = useState(() => storedSetting(key, values) ?? initial);
  const choose = (chosen: T) => {
    storeSetting(key, chosen);
    setValue(chosen);
  };
  return [value, choose] as const;
}

export function App({ session, stored }: { session: Session; stored: Partial<Record<Page, Project>> }) {
  const preferred = navigator.language.startsWith('ja') ? 'ja' : 'en';
  const [language, setLanguage] = useSetting<Language>('language', ['en', 'ja'], preferred);
  const [backend, setBackend] = useSetting<BackendChoice>('backend', ['auto', 'gpu', 'cpu'], 'auto');
  const workspace = useWorkspace(stored);
  const { page, notice, notify } = workspace;
  const analysis = useAnalysis(session, workspace, backend, language);
  const isDragging = useDrop(workspace.open);
  const other = language === 'en' ? 'ja' : 'en';

  useEffect(() => {
    document.documentElement.lang = language;
    document.title = `${translate(PAGE_NAMES[page], language)} · Fractile`;
  }, [language, page]);

  return (
    <LanguageContext.Provider value={language}>
      <header class="top">
        <button type="button" class="skip" onClick={() => document.querySelector('main')?.focus()}>
          {translate({ en: 'Skip to the results', ja: '結果へ移動' }, language)}
        </button>
        <h1>
          <img src="icon.svg" alt="" width="24" height="24" />
          Fractile
        </h1>
        <nav>
          {PAGES.map((each) => (
            <a key={each} href={`#${each}`} aria-current={each === page ? 'page' : undefined}>
              {translate(PAGE_NAMES[each], language)}
            </a>
          ))}
        </nav>
        <button type="button" id="language" lang={other} onClick={() => setLanguage(other)}>
          {{ en: 'English', ja: '日本語' }[other]}
        </button>
      </header>
      {notice && <NoticeBar notice={notice} onClose={() => notify(undefined)} />}
      <div class="bench">
        <Editor workspace={workspace} fault={analysis.state.phase === 'invalid' ? analysis.state.fault : undefined} />
        <main tabIndex={-1} data-phase={analysis.state.phase}>
          <RunBar analysis={analysis} backend={backend} onBackend={setBackend} onLink={workspace.share} />
          <Results analysis={analysis} />
        </main>
      </div>
      {isDragging && (
        <div class="drop">
          {translate(
            { en: 'Drop a model and the files that it names', ja: 'モデルと参照ファイルをドロップ' },
            language,
          )}
        </div>
      )}
    </LanguageContext.Provider>
  );
}
