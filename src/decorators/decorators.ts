import type { PropertySource as Properties } from '../environment/property-source.js';
import type { Scope as CustomScope } from '../factory/roles.js';
import {
  type OnClass,
  type OnMember,
  type OnMethod,
  type OnParameter,
  inert,
  inertFactory,
  inertOnMembers,
} from './inert.js';

type Class = abstract new (...args: never[]) => unknown;
type OneOrMore<Item> = Item | readonly Item[];
type OnBean = OnClass & OnMethod;
type Anywhere = OnClass & OnMember & OnParameter;
type Named = OnClass & ((name?: string) => OnClass);

/** The name of a bean, a class, or a type reference such as `./clock.ts#Clock`. */
type BeanSelector = string | Class;

interface Addressed {
  /** On a class or method: the parameter that is meant, by name or index. */
  readonly parameter?: string | number;
}

interface PropertyCondition {
  /** Without it, any value but `false` will do. */
  readonly havingValue?: string | number | boolean;
  readonly matchIfMissing?: boolean;
}

interface Conditions extends PropertyCondition {
  readonly onProperty?: OneOrMore<string>;
  readonly onBean?: OneOrMore<BeanSelector>;
  /** `true` stands for the bean's own type. */
  readonly onMissingBean?: true | OneOrMore<BeanSelector>;
}

interface BeanOptions {
  /** The name, and then any aliases. The default is the name of the method. */
  readonly name?: OneOrMore<string>;
  readonly initMethod?: string;
  readonly destroyMethod?: string;
  readonly runMethod?: string;
  readonly autowireCandidate?: boolean;
}

interface ListenerOptions {
  /** An expression over `#event`, such as `#event.total > 100`. */
  readonly condition?: string;
}

/** Makes an exported class a bean, for `<context:component-scan>` to find. */
export const Component: Named = inert;
export const Service: Named = inert;
export const Repository: Named = inert;

/** A component whose `@Bean` methods get the container's beans when they call each other. */
export const Configuration: Named = inert;

/** Makes what a method returns a bean. Its parameters are autowired. */
export const Bean: OnMethod & ((nameOrOptions?: OneOrMore<string> | BeanOptions) => OnMethod) =
  inertOnMembers;

/** Makes other classes beans too, whether or not they are scanned. */
export const Import: (...classes: (Class | (() => Class))[]) => OnClass = inertFactory;

/** Reads documents, relative to this file. */
export const ImportResource: (...locations: string[]) => OnClass = inertFactory;

/** Gives placeholders their values from files, relative to this one. */
export const PropertySource: (
  locations: OneOrMore<string>,
  options?: { readonly ignoreResourceNotFound?: boolean },
) => OnClass = inertFactory;
export type PropertySource = Properties;

/** With `proxy`, others get a proxy that finds the current instance on every use. */
export const Scope: (name: string, options?: { readonly proxy?: boolean }) => OnBean = inertFactory;
export type Scope = CustomScope;

/** A bean is built when it is first needed. A dependency is a proxy that fetches the bean on first use. */
export const Lazy: Anywhere & ((lazy?: boolean | Addressed) => Anywhere) = inert;

export const Primary: OnBean & (() => OnBean) = inert;

/** The place among autowired beans, post-processors or listeners: the lowest goes first. */
export const Order: (order: number) => OnBean = inertFactory;

export const DependsOn: (...beans: string[]) => OnBean = inertFactory;

/** The bean exists if one of the profile expressions holds. */
export const Profile: (...profiles: string[]) => OnBean = inertFactory;

/** The bean exists if all the conditions hold. */
export const Conditional: (conditions: Conditions) => OnBean = inertFactory;
export const ConditionalOnProperty: (keys: OneOrMore<string>, options?: PropertyCondition) => OnBean =
  inertFactory;
export const ConditionalOnBean: (...beans: BeanSelector[]) => OnBean = inertFactory;
/** Without arguments, it looks for a bean of the same type. */
export const ConditionalOnMissingBean: (...beans: BeanSelector[]) => OnBean = inertFactory;

/** Fills a field, a setter or the parameters of a method by their declared types. */
export const Autowired: OnMember &
  OnParameter &
  ((options?: {
    readonly required?: boolean;
    readonly type?: Class | (() => Class);
  }) => OnMember & OnParameter) = inertOnMembers;

/** On a bean, gives it a qualifier. On a dependency, picks the bean of that qualifier or name. */
export const Qualifier: (qualifier: string, options?: Addressed) => Anywhere = inertFactory;

/** Text, which may hold `${…}` and `#{…}`, converted to the declared type. */
export const Value: (text: string, options?: Addressed) => Anywhere = inertFactory;

/** Sets the bean's properties from those under a prefix. */
export const ConfigurationProperties: (prefix: string) => OnBean = inertFactory;

export const PostConstruct: OnMethod & (() => OnMethod) = inertOnMembers;
export const PreDestroy: OnMethod & (() => OnMethod) = inertOnMembers;

/** Calls the method with each event of its parameter's type, or of the given classes. */
export const EventListener: OnMethod &
  ((events: OneOrMore<Class>, options?: ListenerOptions) => OnMethod) &
  ((options?: ListenerOptions) => OnMethod) = inertOnMembers;
