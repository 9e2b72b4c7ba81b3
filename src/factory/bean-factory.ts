import type { Constructor } from '../definitions/bean-definition.js';

/** The names and types of an application's beans. `ioc types` writes a declaration that fills it in. */
export interface Beans {}

/** Any string, until `ioc types` has listed the names. */
export type BeanName = keyof Beans extends never ? string : keyof Beans;

export type BeanOf<Name> = Name extends keyof Beans ? Beans[Name] : unknown;

/** The questions that a factory and a context both answer. */
export interface BeanFactory {
  /**
   * A bean by name or class. Throws if it would need awaiting.
   *
   * ```ts
   * factory.getBean('orders');
   * factory.getBean(OrderService);
   * factory.getBean('orders', OrderService); // checks the class
   * factory.getBean('draft', ['Ada']); // builds a prototype with other arguments
   * ```
   */
  getBean<Name extends BeanName>(name: Name, args?: readonly unknown[]): BeanOf<Name>;
  getBean<Bean>(name: BeanName, args?: readonly unknown[]): Bean;
  getBean<Bean>(name: string, requiredClass: Constructor<Bean>): Bean;
  getBean<Bean>(type: Constructor<Bean>, args?: readonly unknown[]): Bean;

  /** Like `getBean`, and awaits async factories and callbacks. */
  getBeanAsync<Name extends BeanName>(name: Name, args?: readonly unknown[]): Promise<BeanOf<Name>>;
  getBeanAsync<Bean>(name: BeanName, args?: readonly unknown[]): Promise<Bean>;
  getBeanAsync<Bean>(name: string, requiredClass: Constructor<Bean>): Promise<Bean>;
  getBeanAsync<Bean>(type: Constructor<Bean>, args?: readonly unknown[]): Promise<Bean>;

  /** Whether this factory or an ancestor knows the name, as a bean or an alias. */
  containsBean(name: string): boolean;
  containsLocalBean(name: string): boolean;
  isSingleton(name: string): boolean;
  isPrototype(name: string): boolean;
  /** The class of a bean, if that can be told without building it. */
  getType(name: string): Constructor | undefined;
  /** The other names of the same bean. */
  getAliases(name: string): string[];
  /** In document order, without those of ancestors. */
  getBeanDefinitionNames(): string[];
  getBeanNamesForType(type: Constructor): string[];
  getBeansOfType<Bean>(type: Constructor<Bean>): Map<string, Bean>;
}
