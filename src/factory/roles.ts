import type { Constructor } from '../definitions/bean-definition.js';
import type { Environment } from '../environment/environment.js';
import type { ResourceLoader } from '../resources/resource.js';
import type { BeanFactory } from './bean-factory.js';

// A bean plays a role by having its methods. These interfaces only let the compiler check them.

type Awaitable<Value> = Value | Promise<Value>;

export interface InitializingBean {
  /** Called once the properties are set, before the `init-method`. */
  afterPropertiesSet(): Awaitable<void>;
}

export interface SmartInitializingSingleton {
  /** Called once every singleton that is not lazy has been built. */
  afterSingletonsInstantiated(): Awaitable<void>;
}

export interface BeanNameAware {
  setBeanName(name: string): void;
}

export interface BeanFactoryAware {
  setBeanFactory(factory: BeanFactory): void;
}

export interface EnvironmentAware {
  setEnvironment(environment: Environment): void;
}

export interface ResourceLoaderAware {
  setResourceLoader(loader: ResourceLoader): void;
}

export interface Ordered {
  /** Lower goes first, and anything with an order before anything without. */
  getOrder(): number;
}

/** A bean whose name stands for what it makes. `&name` is the factory itself. */
export interface FactoryBean<Product> {
  getObject(): Awaitable<Product>;
  getObjectType(): Constructor | null | undefined;
  /** Whether the product is made once and shared, which is the default. */
  isSingleton?(): boolean;
}

/** Sees every bean that is built after it. Returning an object replaces the bean. */
export interface BeanPostProcessor {
  postProcessBeforeInitialization?(bean: unknown, name: string): unknown;
  postProcessAfterInitialization?(bean: unknown, name: string): unknown;
  postProcessBeforeDestruction?(bean: unknown, name: string): Awaitable<void>;
}

export interface ObjectFactory<Bean> {
  getObject(): Bean;
}

/** Fetches a dependency when asked. Iterating gives every matching bean, in order. */
export interface ObjectProvider<Bean> extends ObjectFactory<Bean>, Iterable<Bean> {
  getObjectAsync(): Promise<Bean>;
  /** Undefined when no bean matches. */
  getIfAvailable(): Bean | undefined;
  /** Undefined when no bean matches, or several do and none is primary. */
  getIfUnique(): Bean | undefined;
}

/** Decides which instance of a bean is current, and when it is destroyed. */
export interface Scope {
  /** Keep what `getObject()` returns as it is: for a bean that is still being awaited, it is a ticket. */
  get(name: string, objectFactory: ObjectFactory<unknown>): unknown;
  /** While this is false, the listeners of the scope hear no events. */
  isActive?(): boolean;
  remove?(name: string): unknown;
  registerDestructionCallback?(name: string, callback: () => void | Promise<void>): void;
}

/** The other side of `<replaced-method>`. */
export interface MethodReplacer {
  reimplement(bean: unknown, methodName: string, args: unknown[]): unknown;
}

/** Makes objects of its declared return type from literals. List it in the `conversionService` bean. */
export interface Converter<Result> {
  convert(text: string): Awaitable<Result>;
}
