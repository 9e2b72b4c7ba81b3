import type { ListenerGate } from '../definitions/bean-definition.js';
import type { PrefixBinding } from '../conversion/bound-paths.js';
import type { PathStep } from '../conversion/property-path.js';
import type { ObjectTarget, Target } from '../conversion/target.js';
import type { Constructor } from '../definitions/bean-definition.js';
import type { Position } from '../diagnostics/position.js';
import type { Problem } from '../diagnostics/problem.js';
import type { ExportReference } from '../reflection/export-reference.js';

/** How one bean is built, with nothing left to work out that source can tell. */
export interface BeanPlan {
  /** For an inner bean, a label that is unique within its owner. */
  readonly name: string;
  /** What an inner bean with an id is called to its face, and to post-processors. */
  readonly beanName?: string;
  readonly position: Position;
  readonly scope: string;
  readonly lazy?: boolean;
  readonly primary?: boolean;
  /** `autowire-candidate="false"`. */
  readonly hidden?: boolean;
  readonly dependsOn?: readonly RefPlan[];
  readonly creation: Creation;
  /** Whether it is treated as a FactoryBean's product is: it gets no callbacks, and is only post-processed. */
  readonly isProduct?: boolean;
  readonly overrides?: readonly OverridePlan[];
  readonly properties?: readonly PropertyPlan[];
  /** Only when compiling: otherwise it has become properties. */
  readonly binding?: PrefixBinding;
  /** The role methods that the declared type has, so that a role is known before the bean is built. */
  readonly roles?: readonly string[];
  /** The events that its `onApplicationEvent` is declared to take. All of them when absent. */
  readonly events?: readonly Shape[];
  /** The declared class of what a factory makes, then its superclasses, for `getBean(SomeClass)`. */
  readonly productClasses?: readonly string[];
  /** A test's replacement, which passes for an instance of its `productClasses`. */
  readonly isDouble?: boolean;
  /** Gives an object whose `weave(bean, name)` is called once the bean is initialised. */
  readonly weaver?: ValuePlan;
  /** Its place among its kind, unless it has `getOrder()`. */
  readonly order?: number;
  readonly listeners?: readonly ListenerPlan[];
  /** Called before `afterPropertiesSet` and `init`. */
  readonly postConstruct?: readonly CallbackPlan[];
  /** Called before the bean disposes of itself, and before `destroy`. */
  readonly preDestroy?: readonly CallbackPlan[];
  readonly init?: CallbackPlan;
  readonly destroy?: CallbackPlan;
  readonly run?: RunPlan;
}

export type Creation = {
  readonly position: Position;
  /** From a compiled module: the call as code, which takes `owner` and `args`. Its constants are no longer among those. */
  readonly code?: (...values: unknown[]) => unknown;
  /** The indexes of `args` in the order that they are fetched, where that is not their own. */
  readonly argOrder?: readonly number[];
} & (
  | {
      readonly kind: 'new';
      readonly class: ExportPlan;
      readonly args: readonly ValuePlan[];
      /** Whether source could not tell that the export is a class. */
      readonly mayBeFunction?: boolean;
    }
  /** An exported function or a static method. */
  | { readonly kind: 'function'; readonly function: ExportReference; readonly args: readonly ValuePlan[] }
  | {
      readonly kind: 'method';
      readonly owner: ValuePlan;
      readonly method: string;
      readonly args: readonly ValuePlan[];
    }
  /** Something that exists already, or needs no class. It gets no callbacks. */
  | { readonly kind: 'value'; readonly value: ValuePlan }
  /** A singleton that was registered ready-made, and is not even post-processed. */
  | { readonly kind: 'given'; readonly instance: unknown }
  /** A bean with mistakes that a factory post-processor may yet mend. */
  | { readonly kind: 'broken'; readonly problems: readonly Problem[] }
);

export interface PropertyPlan {
  /** As written. */
  readonly name: string;
  readonly path: readonly PathStep[];
  readonly value: ValuePlan;
  /** Whether `name` is a method, and the value the list of its arguments. */
  readonly isCall?: boolean;
  /** Autowired values are fetched before the others, as in Spring. */
  readonly autowired?: boolean;
  readonly position: Position;
}

export interface CallbackPlan {
  /** The first of these that the bean has is called. */
  readonly methods: readonly string[];
  readonly optional: boolean;
  readonly position: Position;
}

export interface RunPlan extends CallbackPlan {
  /** What the command-line arguments become, as a list. Absent when the method's source is not known. */
  readonly takes?: {
    readonly asOneList: boolean;
    readonly targets: readonly Target[];
    readonly rest: Target;
  };
}

/** A method that hears events. */
export interface ListenerPlan {
  readonly method: string;
  /** All of them when absent. */
  readonly events?: readonly Shape[];
  /** An expression in which the event is `#event`, and goes by the name of the parameter too. */
  readonly condition?: ValuePlan;
  readonly parameter?: string;
  readonly order?: number;
  readonly gate?: ListenerGate;
  readonly position: Position;
}

export interface OverridePlan {
  readonly kind: 'lookup' | 'async-lookup' | 'replaced';
  /** Whether the method is what makes the bean, so that the factory's own call must still reach it. */
  readonly makesBean?: boolean;
  readonly method: string;
  readonly bean: RefPlan;
}

export type ValuePlan =
  | { readonly kind: 'constant'; readonly value: unknown }
  | RefPlan
  | ExportPlan
  | ExpressionPlan
  | DeferredPlan
  | ProviderPlan
  | SearchPlan
  | { readonly kind: 'bean'; readonly plan: BeanPlan; readonly expects?: ObjectTarget }
  | { readonly kind: 'array' | 'set'; readonly items: readonly ValuePlan[] }
  | { readonly kind: 'map' | 'object'; readonly entries: readonly (readonly [ValuePlan, ValuePlan])[] }
  /** A proxy that fetches the bean when it is used. */
  | { readonly kind: 'proxy'; readonly bean: RefPlan; readonly once: boolean }
  /** A reference whose name is known only at run time. */
  | { readonly kind: 'named'; readonly name: ValuePlan; readonly position: Position }
  | { readonly kind: 'converted'; readonly value: ValuePlan; readonly target: Target; readonly site: Site }
  /** Text that one of the user's converters turns into an object. */
  | {
      readonly kind: 'custom';
      readonly service: RefPlan;
      readonly index: number;
      readonly value: ValuePlan;
      readonly site: Site;
    }
  | {
      readonly kind: 'resource';
      readonly location: ValuePlan;
      readonly many: boolean;
      readonly position: Position;
    }
  | { readonly kind: 'container'; readonly part: 'context' | 'factory' };

/** Where a value goes, in words that follow a bean's name, such as `property 'port'`. */
export interface Site {
  readonly what: string;
  readonly position: Position;
}

export interface RefPlan {
  readonly kind: 'ref';
  /** The bean's own name, never an alias; after `&` for a FactoryBean itself. */
  readonly name: string;
  /** How many contexts up the bean lives, when not in this one. */
  readonly up?: number;
  readonly position: Position;
  /** Why autowiring chose it. */
  readonly reason?: string;
  /** What the bean must still be, should a post-processor replace it. */
  readonly expects?: ObjectTarget;
}

export type ExportPlan =
  | { readonly kind: 'export'; readonly reference: ExportReference }
  | { readonly kind: 'live-class'; readonly class: Constructor };

export interface ExpressionPlan {
  readonly kind: 'expression';
  readonly template: string;
  /** The beans that evaluation is sure to need. They are built first, so that they can be awaited. */
  readonly beans: readonly RefPlan[];
  /** The class references in `T()` and `new`. */
  readonly types: readonly (readonly [written: string, reference: ExportReference])[];
  readonly site: Site;
}

/** Text whose placeholders are replaced when the application starts. */
export interface DeferredPlan {
  readonly kind: 'deferred';
  readonly written: string;
  /** Whether the text must be the name of a bean. */
  readonly isBeanName?: boolean;
  readonly types: ExpressionPlan['types'];
  readonly site: Site;
}

export interface ProviderPlan {
  readonly kind: 'provider';
  readonly search: SearchPlan;
}

/** Autowiring that ends at run time: it needs `getOrder()`, or meets beans whose type source cannot tell. */
export interface SearchPlan {
  readonly kind: 'search';
  readonly result: 'one' | 'array' | 'set' | 'map' | 'object';
  readonly optional: boolean;
  readonly shape: Shape;
  readonly candidates: readonly Candidate[];
  readonly site: Site;
}

export interface Candidate {
  readonly bean: RefPlan;
  /** Whether it is known to match. If not, it is built and held against the shape. */
  readonly certain: boolean;
  /** Whether it wins when only one is wanted. */
  readonly preferred?: boolean;
}

/** What is left of a declared type at run time: enough to recognise an instance. */
export type Shape =
  | { readonly kind: 'class'; readonly name: string; readonly reference?: ExportReference }
  | {
      readonly kind: 'interface';
      readonly name: string;
      readonly required: readonly string[];
      /** The fields whose type is one string, as in `type: 'placed'`. */
      readonly tags?: readonly (readonly [name: string, value: string])[];
    }
  | { readonly kind: 'primitive'; readonly name: string };

/** All that a factory needs to build the beans of some documents. */
export interface Blueprint {
  /** The names of the definitions, abstract ones included, in document order. */
  readonly names: readonly string[];
  readonly plans: ReadonlyMap<string, BeanPlan>;
  /** Each alias, with the name that it finally leads to. */
  readonly aliases: ReadonlyMap<string, string>;
  readonly abstracts: ReadonlyMap<string, { readonly position: Position; readonly scope: string }>;
  /** The modules that the plans use, each with the first place that names it. */
  readonly modules: ReadonlyMap<string, { readonly bean: string; readonly position: Position }>;
  /** Values to mask when user code puts them in an error message. */
  readonly secrets: ReadonlySet<string>;
}
