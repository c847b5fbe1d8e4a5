import { entriesOf } from '../../yaml-edit.js';
import { AnyField, isPlain, OtherFields } from './any-fields.js';
import { Group, useForm } from './fields.js';

/** Any document: a card for its single values, and one for each of its sections. */
export function StudyForm() {
  const entries = entriesOf(useForm().data);
  const sections = entries.filter(([, value]) => !isPlain(value)).map(([key]) => key);
  return (
    <>
      <Group>
        <OtherFields path={[]} except={[...sections, 'description', '$schema']} />
      </Group>
      {sections.slice(0, 20).map((key) => (
        <AnyField key={key} path={[key]} />
      ))}
    </>
  );
}
