import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useSay } from '../language.js';
import type { Control, Headline, Panel, RunState } from '../protocol.js';
import type { Analysis } from './use-analysis.js';

/** In pixels. The first two are as in results.css; a panel's inset is its padding and border on both sides. */
const GAP = 12;
const PANEL_INSET = 30;
const NARROWEST_COLUMN = 400;

function Controls({ controls, analysis }: { controls: readonly Control[]; analysis: Analysis }) {
  const say = useSay();
  // A choice shows at once, before the worker has drawn it.
  const chosen = ({ key, value, options }: Control) =>
    options.some(([option]) => option === analysis.choices[key]) ? analysis.choices[key] : value;
  return (
    <div class="controls">
      {controls.map((control) => (
        <label key={control.key}>
          <span>{say(control.label)}</span>
          <select
            name={control.key}
            value={chosen(control)}
            onChange={({ currentTarget }) => analysis.choose({ [control.key]: currentTarget.value })}
          >
            {control.options.map(([value, label]) => (
              <option key={value} value={value}>
                {say(label)}
              </option>
            ))}
          </select>
        </label>
      ))}
    </div>
  );
}

function Headlines({ headlines }: { headlines: readonly Headline[] }) {
  const say = useSay();
  return (
    <dl class="headlines">
      {headlines.map(({ label, value, note, colour }, i) => (
        <div key={i} class={colour && 'of-load'}>
          <dt>
            {colour && <i class="swatch" style={{ background: colour }} />}
            {say(label)}
          </dt>
          <dd>{value}</dd>
          {note && <dd class="note">{say(note)}</dd>}
        </div>
      ))}
    </dl>
  );
}

function PanelCard({ panel, analysis }: { panel: Panel; analysis: Analysis }) {
  // Not on click: a running figure is redrawn between the press and the release.
  const pick = ({ target }: MouseEvent) => {
    const choices = (target as Element).closest('[data-choose]')?.getAttribute('data-choose');
    if (choices) analysis.choose(JSON.parse(choices));
  };
  return (
    <section class={panel.wide ? 'panel wide' : 'panel'} data-panel={panel.id}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the controls make the same choices by keyboard */}
      <div onMouseDown={pick} dangerouslySetInnerHTML={{ __html: panel.markup }} />
      {panel.controls && <Controls controls={panel.controls} analysis={analysis} />}
    </section>
  );
}

function Trouble({ state, hasView }: { state: RunState; hasView: boolean }) {
  const { fault, deviceLosses, deviceWarning } = state;
  const say = useSay();
  const earlier = { en: 'The results below are from before this.', ja: '以下は、その前の結果です。' };
  const lost = {
    en: 'The GPU was lost during this run. The run went on, on the device named above, and lost no results.',
    ja: '計算中に GPU との接続が失われました。上記の装置で計算を続けており、結果は失われていません。',
  };
  const moved = { en: deviceWarning ?? '', ja: `GPU を使えないため、CPU で計算を続けます。${deviceWarning}` };
  if (!fault && deviceWarning) return <p class="warning">{say(moved)}</p>;
  if (!fault) return deviceLosses ? <p class="warning">{say(lost)}</p> : null;
  return (
    <p class="trouble" role="alert">
      {say(fault.message)} {hasView && <span>{say(earlier)}</span>}
    </p>
  );
}

export function Results({ analysis }: { analysis: Analysis }) {
  const say = useSay();
  const { view, state, isStale } = analysis;
  const element = useRef<HTMLDivElement>(null);
  const [columns, setColumns] = useState(1);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const width = Math.floor(contentRect.width);
      const count = width >= 2 * NARROWEST_COLUMN + GAP ? 2 : 1;
      setColumns(count);
      analysis.resize({ wide: width - PANEL_INSET, narrow: (width + GAP) / count - GAP - PANEL_INSET });
    });
    observer.observe(element.current as HTMLElement);
    return () => observer.disconnect();
  }, []);

  return (
    <div class="results" ref={element}>
      <Trouble state={state} hasView={!!view && isStale} />
      {view ? (
        <div class={isStale ? 'view stale' : 'view'}>
          {view.controls.length > 0 && <Controls controls={view.controls} analysis={analysis} />}
          <Headlines headlines={view.headlines} />
          <div class={`panels columns-${columns}`}>
            {view.panels.map((panel) => (
              <PanelCard key={panel.id} panel={panel} analysis={analysis} />
            ))}
          </div>
          {view.warnings.map((warning) => (
            <p key={warning} class="warning">
              {warning}
            </p>
          ))}
          <footer>
            {say({ en: 'The same on the command line: ', ja: 'コマンドラインで同じ計算を行うには：' })}
            <code>{view.command}</code>
          </footer>
        </div>
      ) : (
        state.phase === 'running' && <p class="waiting">{say({ en: 'Computing…', ja: '計算しています…' })}</p>
      )}
    </div>
  );
}
