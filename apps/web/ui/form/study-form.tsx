import type { Page } from '../../project.js';
import { entriesOf } from '../../yaml-edit.js';
import { AnyField, isPlain, OtherFields } from './any-fields.js';
import { Group, SelectField, useForm } from './fields.js';

/** The key that chooses each page's method, and its values with the default first. */
const METHODS = {
  reliability: { key: 'method', options: ['form+importance', 'form', 'sorm', 'rsm', 'mc', 'importance', 'subset'] },
  calibration: { key: 'method', options: ['exact', 'wen', 'turkstra', 'simulation'] },
  piers: { key: 'hysteresis', options: ['trilinear', 'bilinear'] },
};

/** Any document: a card for its single values, and one for each of its sections. */
export function StudyForm({ page }: { page: Exclude<Page, 'simulation'> }) {
  const { data, at } = useForm();
  const { key, options } = METHODS[page];
  const sections = entriesOf(data).flatMap(([name, value]) => (isPlain(value) ? [] : [name]));
  return (
    <>
      <Group>
        <OtherFields path={[]} except={[...sections, key, 'description', '$schema']} />
        <SelectField path={[key]} options={options} value={String(at([key]) ?? options[0])} span={3} />
      </Group>
      {sections.slice(0, 20).map((name) => (
        <AnyField key={name} path={[name]} />
      ))}
    </>
  );
}
