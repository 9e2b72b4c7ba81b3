/**
 * What a value must become. Unlike a declared type, a target is plain, finite JSON data, so a plan can hold
 * it and a compiled module can convert without any source.
 */
export type Target = (
  | { readonly kind: 'any' | ScalarKind }
  /** An enum or a union of literals: each accepted text, and the value that it stands for. */
  | { readonly kind: 'choice'; readonly name?: string; readonly choices: readonly Choice[] }
  | { readonly kind: 'array' | 'set'; readonly element: Target }
  | { readonly kind: 'tuple'; readonly elements: readonly Target[] }
  | { readonly kind: 'map'; readonly key: Target; readonly value: Target }
  | { readonly kind: 'record'; readonly value: Target }
  | { readonly kind: 'union'; readonly options: readonly Target[] }
  | ObjectTarget
) & {
  /** Whether null is welcome, and so blank text means null for anything but a string or a collection. */
  readonly nullable?: boolean;
};

export type ScalarKind =
  | 'string'
  | 'number'
  | 'integer'
  | 'bigint'
  | 'boolean'
  | 'date'
  | 'url'
  | 'regexp'
  | 'locale'
  /** A number of milliseconds. */
  | 'duration'
  /** A number of bytes. */
  | 'data-size'
  | 'function';

export type Choice = readonly [text: string, value: string | number | boolean];

/** An instance of a class or interface. Any object that has the required members will do. */
export interface ObjectTarget {
  readonly kind: 'object';
  readonly name: string;
  /** The public members that are not optional. */
  readonly required: readonly string[];
  /** The writable fields, by which a plain object is converted. Only as deep as was asked for. */
  readonly fields?: readonly (readonly [name: string, target: Target])[];
}

export const ANY: Target = { kind: 'any' };
