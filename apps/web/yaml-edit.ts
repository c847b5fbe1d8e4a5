// The form's view of a YAML document, and edits to it that keep its comments and its order.
import { type Document, isCollection, isMap, isScalar, isSeq, parseDocument, type YAMLMap, type YAMLSeq } from 'yaml';

/** Keys, and indices written as text. */
export type Path = readonly string[];

const parse = (text: string) => parseDocument(text, { merge: true, logLevel: 'error' });
const dataOf = (document: Document): unknown => document.toJS({ mapAsMap: true, maxAliasCount: 1000 });

/** The document with its mappings as Maps, or undefined if it is not YAML with keys at the top. */
export function readData(text: string): unknown {
  const document = parse(text);
  try {
    return document.errors.length === 0 && isMap(document.contents) ? dataOf(document) : undefined;
  } catch {
    // Its aliases are unresolved or too many, which the worker's reader reports.
    return undefined;
  }
}

export function entriesOf(data: unknown): [string, unknown][] {
  const entries = data instanceof Map || Array.isArray(data) ? [...data.entries()] : [];
  return entries.map(([key, value]) => [String(key), value]);
}

export const valueAt = (data: unknown, path: Path): unknown =>
  path.reduce((parent, key) => entriesOf(parent).find(([name]) => name === key)?.[1], data);

/** A key such as 1 is a number to YAML. */
function keyIn(parent: YAMLMap | YAMLSeq, key: string): unknown {
  if (isSeq(parent)) return Number(key);
  return parent.items.find((pair) => String(isScalar(pair.key) ? pair.key.value : pair.key) === key)?.key ?? key;
}

/** Sets each value in turn. Undefined removes its key. */
export function withValues(text: string, edits: readonly (readonly [Path, unknown])[]): string {
  const document = parse(text);
  const nodeOf = (value: unknown) => document.createNode(value, { flow: true, aliasDuplicateObjects: false });
  for (const [path, value] of edits) {
    let parent = document.contents as YAMLMap | YAMLSeq;
    for (let depth = 1; depth < path.length; depth++) {
      const key = keyIn(parent, path[depth - 1]);
      // What an alias or a merge brought in is copied, so that the edit stays here.
      if (!isCollection(parent.get(key)))
        parent.set(key, nodeOf(valueAt(dataOf(document), path.slice(0, depth)) ?? new Map()));
      parent = parent.get(key) as YAMLMap | YAMLSeq;
    }
    const key = keyIn(parent, path[path.length - 1]);
    const old: unknown = parent.get(key, true);
    if (value === undefined) parent.delete(key);
    else if (isScalar(old)) parent.set(key, Object.assign(nodeOf(value), { comment: old.comment, anchor: old.anchor }));
    else parent.set(key, nodeOf(value));
  }
  return document.toString({ lineWidth: 0, verifyAliasOrder: false });
}
