import type { Position } from '../diagnostics/position.js';
import type { AutowireMode, Constructor } from './bean-definition.js';

/**
 * A definition as a program writes it: the keys of a document, in camel case. To change one, register a copy.
 *
 * ```ts
 * factory.registerBeanDefinition('report', { class: Report, constructorArgs: [{ ref: 'pool' }] });
 * factory.registerBeanDefinition('pool', { ...factory.getBeanDefinition('pool'), lazyInit: true });
 * ```
 */
export interface BeanSpec {
  readonly name?: string;
  readonly aliases?: readonly string[];
  /** A class reference, whose declared types are read, or the class itself, whose types are unknown. */
  readonly class?: string | Constructor;
  /** Makes the bean this value, in the place of an instance of a class. */
  readonly value?: ValueSpec;
  readonly parent?: string;
  readonly scope?: string;
  readonly abstract?: boolean;
  readonly lazyInit?: boolean;
  readonly dependsOn?: readonly string[];
  readonly autowire?: AutowireMode;
  readonly autowireCandidate?: boolean;
  readonly primary?: boolean;
  readonly qualifiers?: readonly string[];
  readonly factoryBean?: string;
  readonly factoryMethod?: string;
  readonly initMethod?: string;
  readonly destroyMethod?: string;
  readonly runMethod?: string;
  readonly constructorArgs?: readonly (ValueSpec | ArgumentSpec)[];
  readonly properties?: Readonly<Record<string, ValueSpec | undefined>>;
  readonly lookupMethods?: readonly { readonly name: string; readonly bean?: string }[];
  readonly replacedMethods?: readonly { readonly name: string; readonly replacer: string }[];
  readonly scopedProxy?: boolean;
  readonly bindPrefix?: string;
  readonly description?: string;
  readonly meta?: Readonly<Record<string, string>>;
  /** Where problems are reported, and what relative class references start from. */
  readonly position?: Position;
}

export interface ArgumentSpec {
  readonly index?: number;
  readonly name?: string;
  readonly type?: string;
  readonly value: ValueSpec;
}

/** Text may hold `${…}` and `#{…}`, and is converted as in a document. `instance` passes anything as it is. */
export type ValueSpec =
  | string
  | number
  | bigint
  | boolean
  | null
  | readonly ValueSpec[]
  | { readonly value: ValueSpec; readonly type?: string }
  | { readonly ref: string; readonly toParent?: boolean; readonly lazy?: boolean }
  | { readonly idref: string }
  | { readonly autowired: true; readonly qualifier?: string }
  | { readonly bean: BeanSpec }
  | { readonly list: readonly ValueSpec[]; readonly merge?: boolean }
  | { readonly array: readonly ValueSpec[]; readonly merge?: boolean }
  | { readonly set: readonly ValueSpec[]; readonly merge?: boolean }
  | {
      readonly map: readonly { readonly key: ValueSpec; readonly value: ValueSpec }[];
      readonly merge?: boolean;
    }
  | { readonly props: Readonly<Record<string, ValueSpec>>; readonly merge?: boolean }
  | { readonly object: Readonly<Record<string, ValueSpec>>; readonly merge?: boolean }
  | { readonly instance: unknown };
