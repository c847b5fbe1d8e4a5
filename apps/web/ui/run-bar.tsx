// What is computing and how fast, and what can be taken away.
import { countText } from '../../../host/report/format.js';
import type { Phrase } from '../../../host/report/phrase.js';
import type { BackendChoice } from '../../../src/device/platform.js';
import { roundedTo } from '../../../src/math/rounding.js';
import { useSay } from '../language.js';
import type { Progress } from '../protocol.js';
import type { Analysis } from './use-analysis.js';

const PHASES = {
  running: { en: 'Running', ja: '計算中' },
  done: { en: 'Done', ja: '完了' },
  stopped: { en: 'Stopped', ja: '停止' },
  invalid: { en: 'Check the input', ja: '入力エラー' },
  failed: { en: 'Failed', ja: '解析失敗' },
};

const UNITS = {
  histories: { en: 'histories', ja: '履歴' },
  samples: { en: 'samples', ja: '標本' },
  cases: { en: 'cases', ja: 'ケース' },
  analyses: { en: 'evaluations', ja: '回の評価' },
};

const BACKENDS = { auto: { en: 'Automatic', ja: '自動' }, gpu: 'WebGPU', cpu: 'CPU' };

function deviceName({ engine }: Progress): Phrase {
  if (!engine) return 'CPU';
  const threads = /^(\d+) CPU threads?$/.exec(engine.adapter)?.[1];
  if (threads) return { en: engine.adapter, ja: `CPU ${threads} スレッド` };
  return engine.backend === 'gpu' ? `WebGPU, ${engine.adapter}` : engine.adapter;
}

function Readout({ progress }: { progress: Progress }) {
  const say = useSay();
  const { done, total, unit, perSecond } = progress;
  const count = total && total > done ? `${countText(done)} / ${countText(total)}` : countText(done);
  const speed = perSecond && countText(roundedTo(perSecond, 3));
  return (
    <>
      <span id="count">{`${count} ${say(UNITS[unit])}`}</span>
      <span id="device">
        {say(deviceName(progress))}
        {speed && ` · ${speed}${say({ en: '/s', ja: '/秒' })}`}
      </span>
    </>
  );
}

function Downloads({ analysis: { view, isStale, making, download } }: { analysis: Analysis }) {
  const say = useSay();
  const names = view && !isStale ? view.downloads : [];
  return (
    <>
      <button type="button" id="download" popovertarget="downloads" disabled={names.length === 0 || !!making}>
        {say(making ? { en: 'Preparing…', ja: '作成中…' } : { en: 'Download', ja: 'ダウンロード' })}
      </button>
      <div id="downloads" popover="auto">
        {names.map((name) => (
          <button
            key={name}
            type="button"
            name={name}
            popovertarget="downloads"
            popovertargetaction="hide"
            onClick={() => download(name)}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  );
}

interface Props {
  analysis: Analysis;
  backend: BackendChoice;
  onBackend(backend: BackendChoice): void;
  onLink(): void;
}

export function RunBar({ analysis, backend, onBackend, onLink }: Props) {
  const say = useSay();
  const { phase, progress } = analysis.state;
  const isRunning = phase === 'running';
  const share = progress?.total ? progress.done / progress.total : 0;
  return (
    <div class="run-bar">
      <div class="readout">
        <strong class={`phase ${phase}`} role="status">
          {say(PHASES[phase])}
        </strong>
        {progress && <Readout progress={progress} />}
      </div>
      <div class="actions">
        <button type="button" id="run" onClick={isRunning ? analysis.stop : analysis.restart}>
          {say(isRunning ? { en: 'Stop', ja: '停止' } : { en: 'Run again', ja: '再実行' })}
        </button>
        <select
          id="backend"
          aria-label={say({ en: 'Where to compute', ja: '計算に使う装置' })}
          title={say({ en: 'Where to compute', ja: '計算に使う装置' })}
          value={backend}
          onChange={({ currentTarget }) => onBackend(currentTarget.value as BackendChoice)}
        >
          {Object.entries(BACKENDS).map(([value, label]) => (
            <option key={value} value={value}>
              {say(label)}
            </option>
          ))}
        </select>
        <Downloads analysis={analysis} />
        <button type="button" id="link" onClick={onLink}>
          {say({ en: 'Copy link', ja: 'リンクをコピー' })}
        </button>
      </div>
      {isRunning && <progress value={share} aria-label={say(PHASES.running)} />}
    </div>
  );
}
