import type { Position } from '../diagnostics/position.js';
import type { BeanDefinition } from './bean-definition.js';
import type { NamespaceElement } from './namespace-element.js';

/** A piece of text and where it was written: in XML the whole attribute, in YAML the scalar. */
export interface Word {
  readonly text: string;
  readonly position: Position;
}

/** What a property, an argument or a member of a collection is given. */
export type Value =
  | TextValue
  | NullValue
  | RefValue
  | IdrefValue
  | AutowiredValue
  | InnerBeanValue
  | SequenceValue
  | MappingValue
  | ElementValue
  | InstanceValue;

export interface TextValue {
  readonly kind: 'text';
  /** As written, so that `1.10` and `0123` survive until the type of the target is known. */
  readonly text: string;
  /** From a `type` attribute, or the `value-type` or `key-type` of the enclosing collection. */
  readonly type?: Word;
  /** What YAML 1.2 makes of an unquoted scalar that is no string. It counts where nothing declares a type. */
  readonly scalar?: number | bigint | boolean;
  /** Set once placeholders are replaced. */
  readonly resolved?: Resolution;
  readonly position: Position;
}

export interface Resolution {
  /** The text before its placeholders were replaced. */
  readonly written: string;
  /** Whether the new text holds `#{…}` to evaluate. Text from the environment never does. */
  readonly hasExpression: boolean;
  /** Whether a placeholder is left that gets its value only when the application starts. */
  readonly deferred: boolean;
  /** Deferred text as far as it is known. It is never a value, but shows which classes and beans are named. */
  readonly guess?: string;
  readonly origins: readonly Origin[];
}

/** Where the value of one placeholder came from. */
export interface Origin {
  readonly key: string;
  readonly value: string;
  readonly source: string;
  readonly position?: Position;
}

export interface NullValue {
  readonly kind: 'null';
  readonly position: Position;
}

export interface RefValue {
  readonly kind: 'ref';
  readonly name: string;
  /** `<ref parent>`: look only in the parent context. */
  readonly toParent?: boolean;
  /** `lazy="true"`: inject a proxy that fetches the bean on first use. */
  readonly lazy?: boolean;
  readonly resolved?: Resolution;
  readonly position: Position;
}

export interface IdrefValue {
  readonly kind: 'idref';
  readonly name: string;
  readonly resolved?: Resolution;
  readonly position: Position;
}

/** `<qualifier value="fast"/>` in the place of a value: autowire by type, among beans so qualified. */
export interface AutowiredValue {
  readonly kind: 'autowired';
  readonly qualifier?: string;
  /** From a decorator: the name of the field or parameter, which breaks a tie and serves where no type does. */
  readonly name?: string;
  /** A class reference, in the place of the declared type. */
  readonly type?: Word;
  /** Without it, a decorated place is required unless its type allows for nothing. */
  readonly required?: boolean;
  /** Whether to inject a proxy that fetches the bean on first use. */
  readonly lazy?: boolean;
  readonly position: Position;
}

export interface InnerBeanValue {
  readonly kind: 'bean';
  readonly definition: BeanDefinition;
  readonly position: Position;
}

export interface SequenceValue {
  readonly kind: 'list' | 'set' | 'array';
  readonly items: readonly Value[];
  readonly merge: boolean;
  readonly position: Position;
}

/** The keys of `props` and `object` are always text, and so are the values of `props`. */
export interface MappingValue {
  readonly kind: 'map' | 'props' | 'object';
  readonly entries: readonly Entry[];
  readonly merge: boolean;
  readonly position: Position;
}

export interface Entry {
  readonly key: Value;
  readonly value: Value;
}

/** An element of another namespace, which its handler turns into a value. */
export interface ElementValue {
  readonly kind: 'element';
  readonly element: NamespaceElement;
  readonly position: Position;
}

/** A live object, which only the API can supply. */
export interface InstanceValue {
  readonly kind: 'instance';
  readonly instance: unknown;
  readonly position: Position;
}
