import type { LockModeType } from '../decorators.js';

/** What source says of a repository, as plain data. Compiled modules hold it, so keys may only be added. */
export interface RepositoryDeclaration {
  readonly name: string;
  readonly entity: string;
  /** For an abstract class, its place among the classes that come with the declaration. */
  readonly class?: number;
  readonly methods: readonly MethodDeclaration[];
  /** For each fragment, the methods that it implements. */
  readonly fragments: readonly (readonly string[])[];
}

export interface MethodDeclaration extends QuerySettings {
  readonly name: string;
  readonly parameters: readonly ParameterDeclaration[];
  readonly result: ResultKind;
  /** Absent when the results are entities. */
  readonly projection?: Projection;
}

/** What decorators, or a `<jpa:query>`, say of a method. */
export interface QuerySettings {
  readonly sql?: string;
  readonly countSql?: string;
  readonly modifying?: boolean;
  readonly clearAutomatically?: boolean;
  readonly procedure?: string;
  readonly lock?: LockModeType;
  readonly graph?: readonly string[];
}

export interface ParameterDeclaration {
  readonly name?: string;
  /** A `type` is the class of a dynamic projection. */
  readonly role: 'value' | 'sort' | 'pageable' | 'type';
  readonly optional?: boolean;
}

/** When nothing is found, `one` fails, and `null` and `undefined` give just that. */
export type ResultKind =
  'one' | 'null' | 'undefined' | 'array' | 'set' | 'page' | 'slice' | 'stream' | 'void';

export type Projection =
  | { readonly kind: 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'any' }
  /** With a class, the fields are the arguments of its constructor, unless `assigns` is set. */
  | {
      readonly kind: 'object';
      readonly fields: readonly Field[];
      readonly class?: number;
      readonly assigns?: boolean;
    };

export interface Field {
  readonly name: string;
  readonly optional?: boolean;
  readonly projection: Projection;
}

/** The methods that every repository has. */
export const BASE_METHODS = [
  'save',
  'saveAll',
  'saveAndFlush',
  'flush',
  'findById',
  'findAll',
  'findAllById',
  'findOne',
  'getReferenceById',
  'exists',
  'existsById',
  'count',
  'delete',
  'deleteById',
  'deleteAll',
  'deleteAllById',
  'deleteAllInBatch',
] as const;

export type BaseMethod = (typeof BASE_METHODS)[number];

export function isBaseMethod(name: string): name is BaseMethod {
  return (BASE_METHODS as readonly string[]).includes(name);
}
