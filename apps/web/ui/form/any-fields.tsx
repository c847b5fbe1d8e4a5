// Fields for whatever a document holds, chosen by the kind of each value.

import { useSay } from '../../language.js';
import { entriesOf, type Path } from '../../yaml-edit.js';
import { DistributionFields, isDistribution } from './distribution-fields.js';
import { CheckField, Group, lastOf, TextField, useForm } from './fields.js';
import { labelOf } from './labels.js';

/** Past these, such as in a table that is written out in the document, the YAML is easier to read than a form. */
const MOST_ENTRIES = 40;
const MOST_DEPTH = 6;

const isNested = (value: unknown) => entriesOf(value).length > 0;

/** Whether a value takes one field, rather than a group of them. */
export const isPlain = (value: unknown): boolean =>
  !(value instanceof Map) && !entriesOf(value).some(([, item]) => isNested(item));

/** Under these keys stand the user's own names, which are not translated. */
const NAMED = ['loads', 'variables', 'define', 'gamma', 'psi', 'units'];

export function AnyField({ path }: { path: Path }) {
  const say = useSay();
  const { at } = useForm();
  const value = at(path);
  const key = lastOf(path);
  const isItem = Array.isArray(at(path.slice(0, -1)));
  const itemName = isItem && String(at([...path, 'name']) ?? Number(key) + 1);
  // As a key, gamma is a load factor and not the distribution.
  const label = itemName || (NAMED.includes(path[path.length - 2]) ? key : key === 'gamma' ? 'γ' : say(labelOf(key)));

  if (typeof value === 'boolean') return <CheckField path={path} />;
  if (isDistribution(value)) return <DistributionFields path={path} title={label} />;
  if (isPlain(value)) {
    const isLong = Array.isArray(value) || (typeof value === 'string' && value.length > 10);
    return <TextField path={path} label={label} isList={Array.isArray(value)} span={isLong ? 3 : 1} />;
  }
  return (
    <Group path={path} title={label}>
      {entriesOf(value).length > MOST_ENTRIES || path.length > MOST_DEPTH ? (
        <p class="hint">{say({ en: 'Edit these under YAML.', ja: 'YAML 表示で編集してください。' })}</p>
      ) : (
        <OtherFields path={path} />
      )}
    </Group>
  );
}

/** A field for each key under `path`, but for those that have one already. */
export function OtherFields({ path, except = [] }: { path: Path; except?: readonly string[] }) {
  const entries = entriesOf(useForm().at(path)).filter(([key]) => !except.includes(key));
  return (
    <>
      {entries.slice(0, MOST_ENTRIES).map(([key]) => (
        <AnyField key={key} path={[...path, key]} />
      ))}
    </>
  );
}
