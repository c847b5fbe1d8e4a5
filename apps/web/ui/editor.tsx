// The left side of the page: which project is open, and its document as a form or as YAML.
import { useMemo, useRef, useState } from 'preact/hooks';
import { EXAMPLES } from '../examples.js';
import { useSay } from '../language.js';
import type { Fault } from '../protocol.js';
import { readData, withValues } from '../yaml-edit.js';
import { FormContext } from './form/fields.js';
import { ModelForm } from './form/model-form.js';
import { StudyForm } from './form/study-form.js';
import type { Workspace } from './use-workspace.js';
import { YamlEditor } from './yaml-editor.js';

/** The form reads the whole document at each keystroke. */
const MOST_FORM_CHARACTERS = 50_000;

const MODES = { form: { en: 'Form', ja: 'フォーム' }, yaml: 'YAML' };

function Chooser({ workspace: { page, project, replace, open } }: { workspace: Workspace }) {
  const say = useSay();
  const picker = useRef<HTMLInputElement>(null);
  const examples = EXAMPLES[page];
  const index = examples.findIndex((example) => example.project.text === project.text);
  return (
    <div class="chooser">
      <select
        id="example"
        aria-label={say({ en: 'Example', ja: '例題' })}
        value={index}
        onChange={({ currentTarget }) => replace(examples[Number(currentTarget.value)].project)}
      >
        {index < 0 && <option value={-1}>{project.name}</option>}
        <optgroup label={say({ en: 'Examples', ja: '例題' })}>
          {examples.map(({ title }, i) => (
            <option key={i} value={i}>
              {say(title)}
            </option>
          ))}
        </optgroup>
      </select>
      <button type="button" onClick={() => picker.current?.click()}>
        {say({ en: 'Open files…', ja: 'ファイルを開く…' })}
      </button>
      <input
        type="file"
        multiple
        hidden
        ref={picker}
        onChange={({ currentTarget }) => {
          open([...(currentTarget.files ?? [])]);
          // Otherwise the same file could not be opened twice.
          currentTarget.value = '';
        }}
      />
    </div>
  );
}

function Form({ workspace: { page, project, edit }, fault }: { workspace: Workspace; fault?: Fault }) {
  const say = useSay();
  const { text } = project;
  const isShort = text.length <= MOST_FORM_CHARACTERS;
  const data = useMemo(() => (isShort ? readData(text) : undefined), [text, isShort]);
  if (data === undefined) {
    const reason = isShort
      ? {
          en: 'The form needs valid YAML. Mend it under YAML.',
          ja: 'YAML に誤りがあります。YAML 表示で修正してください。',
        }
      : {
          en: 'This file is too long for the form. Edit it under YAML.',
          ja: 'ファイルが長いため、YAML 表示で編集してください。',
        };
    return <p class="hint">{say(reason)}</p>;
  }
  return (
    <FormContext.Provider value={{ data, fault, set: (...edits) => edit(withValues(text, edits)) }}>
      <div class="form">{page === 'simulation' ? <ModelForm /> : <StudyForm page={page} />}</div>
    </FormContext.Provider>
  );
}

export function Editor({ workspace, fault }: { workspace: Workspace; fault?: Fault }) {
  const say = useSay();
  const [mode, setMode] = useState('form');
  const { project, subject, edit } = workspace;
  const files = [project.name, ...project.files.keys()].join(', ');
  return (
    <aside class="editor" aria-label={say({ en: 'Input', ja: '入力' })}>
      <Chooser workspace={workspace} />
      <div class="modes">
        {Object.entries(MODES).map(([each, label]) => (
          <button key={each} id={each} type="button" aria-pressed={mode === each} onClick={() => setMode(each)}>
            {say(label)}
          </button>
        ))}
        <span title={files}>{files}</span>
      </div>
      {mode === 'form' ? (
        <Form key={subject} workspace={workspace} fault={fault} />
      ) : (
        <YamlEditor key={subject} text={project.text} fault={fault} onEdit={edit} />
      )}
    </aside>
  );
}
