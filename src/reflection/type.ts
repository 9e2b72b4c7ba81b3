import type { Position } from '../diagnostics/position.js';
import type { ExportReference } from './export-reference.js';

/** A declared type, as far as wiring needs to know it. Whatever source cannot tell is `unknown`. */
export type Type =
  | { readonly kind: 'unknown' }
  /** `null`, `undefined` and `void`. */
  | { readonly kind: 'nothing' }
  /** `alias` is the name that the type was written with, as in `type Duration = number`. */
  | { readonly kind: 'string' | 'number' | 'bigint' | 'boolean'; readonly alias?: string }
  | { readonly kind: 'literal'; readonly value: string | number | bigint | boolean }
  | EnumType
  /** `array` also stands for `readonly T[]` and `Iterable<T>`; `set` and `map` for their readonly forms. */
  | { readonly kind: 'array' | 'set'; readonly element: Type }
  | { readonly kind: 'tuple'; readonly elements: readonly Type[] }
  | { readonly kind: 'map'; readonly key: Type; readonly value: Type }
  /** `Record<string, T>`, or a type with nothing but an index signature. */
  | { readonly kind: 'record'; readonly value: Type }
  | { readonly kind: 'promise'; readonly value: Type }
  /** Flat, with at least two members and no `unknown` among them. */
  | { readonly kind: 'union'; readonly members: readonly Type[] }
  | FunctionType
  | ClassType
  | ObjectType;

export const UNKNOWN: Type = { kind: 'unknown' };

export interface EnumType {
  readonly kind: 'enum';
  readonly name: string;
  readonly members: ReadonlyMap<string, string | number>;
}

export interface FunctionType {
  readonly kind: 'function';
  /** One for each overload. Empty when the parameters are not known. */
  readonly signatures: readonly Signature[];
}

/** A class as a value: `typeof Pool`, or `new () => Pool`. */
export interface ClassType {
  readonly kind: 'class';
  readonly instance: ObjectType;
  /** The static side, inherited members included. */
  readonly statics: ObjectType;
  readonly abstract: boolean;
  /** One for each overload, inherited if the class has none of its own. Empty when they are not known. */
  readonly constructors: readonly Signature[];
}

/** An instance of a class, an interface, an object literal type, an intersection or a module. */
export interface ObjectType extends Annotated {
  readonly kind: 'object';
  /**
   * The identity: `<file>#<name>`, `global#Date` for what JavaScript provides, `node:events#EventEmitter`
   * for Node's modules, `<specifier>#<name>` for an import that leads to no source. Absent without a name.
   */
  readonly id?: string;
  readonly name: string;
  readonly isClass: boolean;
  readonly typeArguments: readonly Type[];
  /** What it directly extends and implements, with type arguments filled in. */
  readonly supertypes: readonly ObjectType[];
  /** Instance members in declaration order, inherited ones included. `#private` ones are left out. */
  readonly members: ReadonlyMap<string, Member>;
  /** The class's own `#private` members that have decorators, which nothing outside it can serve. */
  readonly hiddenMembers?: readonly Member[];
  /** Whether instances may have members that the source does not show, so a missing one is no mistake. */
  readonly open: boolean;
  /** What calling or constructing it means, when it has such signatures besides its members. */
  readonly call?: FunctionType | ClassType;
  /** Whether it is nothing but its supertypes together, as `A & B` is. */
  readonly intersection?: boolean;
  readonly position?: Position;
}

export interface Member extends Annotated {
  /** Well-known symbols are spelt `[Symbol.dispose]`. */
  readonly name: string;
  /** A field that holds a function is a field. */
  readonly kind: 'field' | 'accessor' | 'method';
  /** A function type for a method. For an accessor, what its setter takes if it has one. */
  readonly type: Type;
  readonly optional: boolean;
  /** False when `private` or `protected`. */
  readonly public: boolean;
  /** False for methods, `readonly` fields and getters without a setter. */
  readonly writable: boolean;
  readonly position?: Position;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  /** A promise type for an async function. */
  readonly returns: Type;
  /** Whether the number of arguments is binding. In JavaScript without declared types it is not. */
  readonly strict: boolean;
  readonly position?: Position;
}

export interface Parameter extends Annotated {
  /** Absent for a destructured parameter. */
  readonly name?: string;
  /** For a rest parameter, the type of one argument. */
  readonly type: Type;
  readonly optional: boolean;
  readonly rest: boolean;
}

export interface Annotated {
  /**
   * Its own decorators, top to bottom, each composed one followed by its parts. Absent where the whole class has none.
   * Read on first use, which for a `.d.ts` means opening the JavaScript beside it.
   */
  readonly annotations?: readonly Annotation[];
}

/** A decorator as source shows it. `@Lazy` and `@Lazy()` are the same. */
export interface Annotation {
  /** The name that it was declared with. */
  readonly name: string;
  /**
   * The identity of the decorator, however it was imported, renamed or re-exported: `beanwire#Component` or
   * `beanwire/aop#Aspect` for ours, and otherwise like that of a type.
   */
  readonly id: string;
  readonly args: readonly StaticValue[];
  /** For a part of a composed decorator, where that is used. */
  readonly position: Position;
}

/** The value of an expression, as far as constants, enums and templates give it away. */
export type StaticValue = { readonly position: Position } & (
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'boolean'; readonly value: boolean }
  /** `null` and `undefined`. */
  | { readonly kind: 'null' }
  | { readonly kind: 'array'; readonly items: readonly StaticValue[] }
  | { readonly kind: 'object'; readonly entries: ReadonlyMap<string, StaticValue> }
  /** `Pool` or `() => Pool`. There is no reference to a global class, or to one that is not exported. */
  | { readonly kind: 'class'; readonly type: ClassType; readonly reference?: ExportReference }
  /** Known only at run time. It has a reference if it is an export, such as a schema or a function. */
  | { readonly kind: 'unreadable'; readonly text: string; readonly reference?: ExportReference }
);
