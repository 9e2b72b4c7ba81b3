import type { Target } from '../../conversion/target.js';

/**
 * The bound types as plain data. Parts name each other by index, so a recursive type is finite JSON. Compiled
 * modules hold this, so the format may only grow.
 */
export interface Declaration {
  readonly parts: readonly Part[];
  /** The types that were listed, which a document's root element can pick. */
  readonly roots: readonly number[];
}

export type Part =
  | { readonly kind: 'any' }
  | { readonly kind: 'bytes' }
  | { readonly kind: 'scalar'; readonly target: Target }
  | { readonly kind: 'nullable'; readonly part: number }
  | ListPart
  | { readonly kind: 'tuple'; readonly elements: readonly number[] }
  | { readonly kind: 'map' | 'record'; readonly key: number; readonly value: number }
  | { readonly kind: 'union'; readonly options: readonly number[] }
  | ObjectPart;

export interface ListPart {
  readonly kind: 'array' | 'set';
  readonly element: number;
}

export interface ObjectPart {
  readonly kind: 'object';
  /** Of its root element, and in `xsi:type`. */
  readonly name: string;
  readonly namespace?: string | undefined;
  /** The index of its class. Without one it is a plain object. */
  readonly class?: number | undefined;
  readonly abstract?: boolean | undefined;
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly part: number;
  readonly as: 'element' | 'attribute' | 'value';
  readonly xmlName: string;
  readonly namespace?: string | undefined;
  readonly wrapper?: string | undefined;
  readonly optional?: boolean | undefined;
  /** Its position among the constructor's parameters. */
  readonly parameter?: number | undefined;
  readonly getter?: string | undefined;
  readonly setter?: string | undefined;
}

export function withoutNull(parts: readonly Part[], index: number): Part {
  const part = parts[index]!;
  return part.kind === 'nullable' ? parts[part.part]! : part;
}

export function isList(part: Part): part is ListPart {
  return part.kind === 'array' || part.kind === 'set';
}
