import type { Phrase } from '../../../host/report/phrase.js';
import { useSay } from '../language.js';

export interface Notice {
  readonly tone: 'news' | 'fault';
  readonly text: readonly Phrase[];
  readonly undo?: () => void;
  /** A link to copy by hand. */
  readonly link?: string;
}

export function NoticeBar({ notice: { tone, text, undo, link }, onClose }: { notice: Notice; onClose(): void }) {
  const say = useSay();
  return (
    <div class={`notice ${tone}`} role={tone === 'fault' ? 'alert' : 'status'}>
      <p>{text.map(say).join(' ')}</p>
      {link && (
        <input
          readOnly
          value={link}
          aria-label={say({ en: 'Link', ja: 'リンク' })}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
      )}
      {undo && (
        <button type="button" id="undo" onClick={undo}>
          {say({ en: 'Undo', ja: '元に戻す' })}
        </button>
      )}
      <button type="button" onClick={onClose}>
        {say({ en: 'Close', ja: '閉じる' })}
      </button>
    </div>
  );
}
