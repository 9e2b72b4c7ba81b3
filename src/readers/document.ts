import type { Word } from '../definitions/value.js';
import type { Position } from '../diagnostics/position.js';

/**
 * The one document that both formats are read into, and that `schemas/beans.schema.json` describes. It is
 * JSON data that also keeps what JSON loses: positions, the order of keys and the text of scalars.
 */
export type Node = Scalar | Sequence | Mapping;

export interface Scalar {
  readonly kind: 'scalar';
  readonly text: string;
  /** The text itself, unless YAML gives it another type. */
  readonly value: string | number | bigint | boolean | null;
  readonly position: Position;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly items: Node[];
  readonly position: Position;
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly fields: Map<string, Field>;
  readonly position: Position;
}

export interface Field {
  readonly key: Scalar;
  readonly value: Node;
}

export function scalar(text: string, position: Position, value: Scalar['value'] = text): Scalar {
  return { kind: 'scalar', text, value, position };
}

export function sequence(items: Node[], position: Position): Sequence {
  return { kind: 'sequence', items, position };
}

export function mapping(position: Position): Mapping {
  return { kind: 'mapping', fields: new Map(), position };
}

export function put(target: Mapping, key: string, value: Node): Mapping {
  target.fields.set(key, { key: scalar(key, value.position), value });
  return target;
}

/** Removes a key, and gives what was under it. */
export function take(target: Mapping, key: string): Node | undefined {
  const value = get(target, key);
  target.fields.delete(key);
  return value;
}

/** Adds to the sequence under a key. */
export function append(target: Mapping, key: string, item: Node): void {
  const list = get(target, key);
  if (list?.kind === 'sequence') list.items.push(item);
  else put(target, key, sequence([item], item.position));
}

// A document is read even when it fails its schema, so what follows takes a node of any shape.

export function get(node: Node | undefined, key: string): Node | undefined {
  return node?.kind === 'mapping' ? node.fields.get(key)?.value : undefined;
}

export function fieldsOf(node: Node | undefined): Iterable<Field> {
  return node?.kind === 'mapping' ? node.fields.values() : [];
}

/** The items of a sequence. Anything else but null stands for a sequence of one. */
export function itemsOf(node: Node | undefined): readonly Node[] {
  if (node === undefined || isNull(node)) return [];
  return node.kind === 'sequence' ? node.items : [node];
}

export function isNull(node: Node): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function wordOf(node: Node | undefined): Word | undefined {
  if (node?.kind !== 'scalar' || (node.value === null && node.text === '')) return undefined;
  return { text: node.text, position: node.position };
}

/** Like `wordOf`, for the value of a setting, where YAML's null means none. */
export function wordUnlessNull(node: Node | undefined): Word | undefined {
  return node && isNull(node) ? undefined : wordOf(node);
}

/** The text under a key. As in Spring, empty text counts as none. */
export function wordAt(node: Node | undefined, key: string): Word | undefined {
  const word = wordOf(get(node, key));
  return word?.text === '' ? undefined : word;
}

/** Undefined when the flag is absent or says `default`. */
export function flagAt(node: Node | undefined, key: string): boolean | undefined {
  const flag = get(node, key);
  if (flag?.kind !== 'scalar' || flag.text === 'default' || flag.text === '') return undefined;
  return flag.value === true || flag.text === 'true';
}

/** The data alone, for a schema to validate. */
export function toJson(node: Node): unknown {
  if (node.kind === 'scalar') return typeof node.value === 'bigint' ? Number(node.value) : node.value;
  if (node.kind === 'sequence') return node.items.map(toJson);
  const object: Record<string, unknown> = {};
  node.fields.forEach(({ value }, key) => {
    if (key === '__proto__') Object.defineProperty(object, key, { value: toJson(value), enumerable: true });
    else object[key] = toJson(value);
  });
  return object;
}
