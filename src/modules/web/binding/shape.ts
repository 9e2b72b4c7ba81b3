import type { Target } from '../../../conversion/target.js';

/**
 * What a body or a form must become: the parts of a declared type, the whole first. Parts name each other by
 * index, so a recursive type is finite JSON. Compiled modules hold shapes, so the format may only grow.
 */
export type Shape = readonly Part[];

export type Part =
  /** `bottom` is where a generic type that grows for ever is cut off. */
  | { readonly kind: 'any' | 'file' | 'bottom' }
  | { readonly kind: 'scalar'; readonly target: Target }
  | { readonly kind: 'nullable'; readonly part: number }
  | { readonly kind: 'array' | 'set'; readonly element: number }
  | { readonly kind: 'tuple'; readonly elements: readonly number[] }
  | { readonly kind: 'map' | 'record'; readonly key: Target; readonly value: number }
  | UnionPart
  | ObjectPart;

export interface UnionPart {
  readonly kind: 'union';
  readonly options: readonly number[];
  /** The field of literals that all the objects among the options have. */
  readonly tag?: { readonly name: string; readonly target: Target };
}

export interface ObjectPart {
  readonly kind: 'object';
  readonly fields: readonly Field[];
  /** The index of its class. Without one it is a plain object. */
  readonly class?: number;
}

export interface Field {
  readonly name: string;
  readonly part: number;
  readonly optional?: boolean;
  /** Its position among the constructor's parameters. */
  readonly parameter?: number;
  /** The method that sets it. */
  readonly setter?: string;
  /** Whether only the constructor can set it. */
  readonly fixed?: boolean;
}

export type PartOf<Kind> = Part & { readonly kind: Kind };

export function withoutNull(shape: Shape, index: number): Part {
  const part = shape[index]!;
  return part.kind === 'nullable' ? shape[part.part]! : part;
}

/** Whether a new object cannot do without a field. A class has its own defaults. */
export function isNeeded(owner: ObjectPart, field: Field): boolean {
  return !field.optional && (owner.class === undefined || field.parameter !== undefined);
}
