import { LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { InputError, type Place } from '../errors.js';
import type { Source } from './source.js';

export type KeyPath = readonly PropertyKey[];

/** A YAML or JSON file that has passed its schema. */
export interface Document<T> {
  readonly value: T;
  /** An error that points at a key, for a fault that only shows after the schema's checks. */
  errorAt(path: KeyPath, reason: string): InputError;
}

export function readDocument<Schema extends z.ZodType>(source: Source, schema: Schema): Document<z.output<Schema>> {
  const lineCounter = new LineCounter();
  const yaml = parseDocument(new TextDecoder().decode(source.bytes), { lineCounter, prettyErrors: false });
  const placeAt = (offset: number): Place => ({ file: source.name, line: lineCounter.linePos(offset).line });
  const errorAt = (path: KeyPath, reason: string) => {
    const node = yaml.getIn(path, true) as { range?: number[] } | undefined;
    return new InputError(`${path.join('.')}: ${reason}`, placeAt(node?.range?.[0] ?? 0));
  };
  if (yaml.errors.length > 0) throw new InputError(yaml.errors[0].message, placeAt(yaml.errors[0].pos[0]));
  const checked = schema.safeParse(yaml.toJS());
  if (!checked.success) throw errorAt(checked.error.issues[0].path, checked.error.issues[0].message);
  return { value: checked.data, errorAt };
}
