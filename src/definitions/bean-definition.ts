import type { Position } from '../diagnostics/position.js';
import type { NamespaceElement } from './namespace-element.js';
import type { Value, Word } from './value.js';

export type Constructor<Instance = unknown> = abstract new (...args: never[]) => Instance;

export type AutowireMode = 'no' | 'byName' | 'byType' | 'constructor';

/** One bean as its document describes it, with the `default-*` attributes applied. */
export interface BeanDefinition {
  /** `id`, or else the first of `name`. */
  readonly name?: string;
  readonly aliases: readonly string[];
  readonly class?: Word;
  /** The class itself, when a program registered it in the place of a reference. */
  readonly liveClass?: Constructor;
  /** Makes the bean this value, in the place of an instance of a class. */
  readonly value?: Value;
  readonly parent?: Word;
  /** As written. An inner bean lives as long as its owner, whatever this says. */
  readonly scope?: Word;
  readonly abstract: boolean;
  readonly lazyInit: boolean;
  readonly dependsOn: readonly Word[];
  readonly autowire: AutowireMode;
  /** The old `autodetect`: `autowire` says `constructor`, but means `byType` if that takes no arguments. */
  readonly autodetect?: boolean;
  readonly autowireCandidate: boolean;
  readonly primary: boolean;
  readonly qualifiers: readonly string[];
  readonly factoryBean?: Word;
  /** In the place of `factoryBean`: any value that has the factory method. */
  readonly factoryObject?: Value;
  readonly factoryMethod?: Word;
  /** References to the types of what the factory method gives, where it cannot say. `ioc types` writes the first. */
  readonly productTypes?: readonly Word[];
  /** Makes the bean a static member of `class`, or with empty text the export itself. */
  readonly staticField?: Word;
  /** Whether what its factory method gives is left alone, as the product of a FactoryBean is. */
  readonly isProduct?: boolean;
  readonly initMethod?: Callback;
  readonly destroyMethod?: Callback;
  readonly runMethod?: Callback;
  /** Methods that are called before `initMethod`, and before `destroyMethod`. */
  readonly postConstruct?: readonly Word[];
  readonly preDestroy?: readonly Word[];
  readonly listeners?: readonly ListenerMethod[];
  /** Its place among its kind, unless it has `getOrder()`. */
  readonly order?: number;
  readonly constructorArgs: readonly ConstructorArg[];
  readonly properties: readonly Property[];
  readonly methodOverrides: readonly MethodOverride[];
  /** Child elements of other namespaces, such as `<aop:scoped-proxy/>`. */
  readonly decorations: readonly NamespaceElement[];
  /** Whether others get a proxy that finds the current instance on every use. */
  readonly scopedProxy?: boolean;
  /** Gives an object whose `weave(bean, name)` is called once the bean is initialised. */
  readonly weaver?: Value;
  /** The properties under this prefix are bound onto the bean. */
  readonly bindPrefix?: Word;
  readonly description?: string;
  readonly meta?: ReadonlyMap<string, string>;
  /** Whether it comes from decorators, and so gives way to a document's bean of the same name. */
  readonly scanned?: boolean;
  /** Whether it has a mistake that is already reported, so that parts of it may be missing. */
  readonly broken?: boolean;
  /** In XML the start tag; in YAML the bean's key, or its mapping when it has no key. */
  readonly position: Position;
}

/** The name of a method. Empty text turns off a default or an inherited callback. */
export interface Callback extends Word {
  /** Whether it comes from a `default-*` attribute, and so applies only where the method exists. */
  readonly optional: boolean;
}

export interface ConstructorArg {
  readonly index?: number;
  readonly name?: Word;
  /** Picks the parameter, and converts a literal that has no type of its own. */
  readonly type?: Word;
  readonly value: Value;
  readonly position: Position;
}

export interface Property {
  /** A name, or a path such as `address.city` or `scores['ada']`. */
  readonly name: Word;
  readonly value: Value;
  /**
   * The decorated member that takes the value, public or not. A method other than the setter of `name` is
   * called with the items of a list.
   */
  readonly member?: string;
}

export interface ListenerMethod {
  readonly method: Word;
  /** Class references. Without any, the type of the parameter says which events it hears. */
  readonly events: readonly Word[];
  /** An expression, with its `#{…}`. */
  readonly condition?: Value;
  readonly order?: number;
  readonly gate?: ListenerGate;
}

/** A bean whose `admit(deliver, settings)` decides when an event reaches a listener, if at all. */
export interface ListenerGate {
  readonly bean: string;
  readonly settings: Readonly<Record<string, string | boolean>>;
}

export interface MethodOverride {
  /** `bean` is a lookup of the very bean that the method makes. */
  readonly kind: 'lookup' | 'replaced' | 'bean';
  readonly method: Word;
  /** The bean to look up (by the return type when absent), or the replacer. */
  readonly bean?: Word;
}

const NONE: readonly never[] = Object.freeze([]);

/** A definition with everything that `fields` leaves out at its default. */
export function beanDefinition(fields: Partial<BeanDefinition> & { position: Position }): BeanDefinition {
  return {
    aliases: NONE,
    abstract: false,
    lazyInit: false,
    dependsOn: NONE,
    autowire: 'no',
    autowireCandidate: true,
    primary: false,
    qualifiers: NONE,
    constructorArgs: NONE,
    properties: NONE,
    methodOverrides: NONE,
    decorations: NONE,
    ...fields,
  };
}
