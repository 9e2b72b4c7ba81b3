import type { Word } from '../definitions/value.js';
import { type Position, Span } from '../diagnostics/position.js';
import { namesKind } from '../readers/build/build-value.js';
import { type Field, type Node, type Scalar, fieldsOf, flagAt, isNull, wordAt } from '../readers/document.js';

export type CollectionKind = 'list' | 'set' | 'array' | 'map' | 'props' | 'object';

/** A value of a plain document, whichever of its short and long forms it has. */
export type WrittenValue =
  | { readonly kind: 'text'; readonly content: Scalar; readonly type?: Word }
  | { readonly kind: 'ref'; readonly content: Node; readonly lazy?: boolean; readonly parent?: boolean }
  | { readonly kind: 'null' | 'idref' | 'qualifier' | 'bean'; readonly content: Node }
  | WrittenCollection
  | { readonly kind: 'element'; readonly field: Field };

export interface WrittenCollection {
  readonly kind: CollectionKind;
  readonly content: Node;
  /** The mapping that holds `merge` and the types of the members. */
  readonly owner?: Node;
}

export const COLLECTION_SETTINGS = ['key-type', 'value-type', 'merge'];

/** For a node that has been read without problems. A `type` beside an argument is not that of its value. */
export function writtenValue(node: Node, isArgument: boolean = false): WrittenValue {
  if (node.kind === 'scalar') return { kind: isNull(node) ? 'null' : 'text', content: node };
  if (node.kind === 'sequence') return { kind: 'list', content: node };

  const field = [...fieldsOf(node)].find(({ key }) => namesKind(key.text))!;
  const { value: content } = field;
  const kind = field.key.text;
  switch (kind) {
    case 'value': {
      const inner = writtenValue(content);
      const type = (isArgument ? undefined : wordAt(node, 'type')) ?? wordAt(node, 'value-type');
      return inner.kind === 'text' ? { ...inner, type: inner.type ?? type } : inner;
    }
    case 'ref':
    case 'value-ref':
      return { kind: 'ref', content, lazy: flagAt(node, 'lazy'), parent: flagAt(node, 'parent') };
    case 'idref':
    case 'qualifier':
    case 'bean':
      return { kind, content };
    case 'list':
    case 'set':
    case 'array':
    case 'map':
    case 'props':
    case 'object':
      return { kind, content, owner: node };
    default:
      return { kind: 'element', field };
  }
}

/** Where something starts in the text of its file. */
export function offsetOf({ position }: { readonly position: Position }): number {
  return position instanceof Span ? position.start : 0;
}
