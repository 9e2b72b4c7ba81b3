import type { Constructor } from '../definitions/bean-definition.js';
import { errorOf } from '../diagnostics/errors.js';
import { FACTORY_BEAN } from '../planning/role-methods.js';
import type { BeanFactory, BeanName, BeanOf } from './bean-factory.js';
import type { Container, Found } from './container.js';
import { REQUESTS_BEFORE_EXPRESS, expressMaker } from './express.js';
import type { Frame } from './frame.js';
import { findByClass, playsRole, slotsOfClass, typeOf } from './introspection.js';

import { obtain } from './obtain.js';
import { loadModules } from './pre-instantiate.js';
import { ask } from './questions.js';
import { requestAsync, requestNow } from './request.js';
import type { Task } from './task.js';

type Key = string | Constructor;
type Extra = Constructor | readonly unknown[];

/** Answers the questions of a BeanFactory from a container. Factories and contexts both start from it. */
export class BeanLookup implements BeanFactory {
  readonly #container: Container;
  readonly #ready: Map<unknown, unknown>;
  readonly #express: Map<unknown, () => unknown>;

  /** @internal */
  constructor(container: Container) {
    this.#container = container;
    this.#ready = container.ready;
    this.#express = container.express;
  }

  /** @internal No plain field, so that logging a context does not print its properties and their secrets. */
  get container(): Container {
    return this.#container;
  }

  getBean<Name extends BeanName>(name: Name, args?: readonly unknown[]): BeanOf<Name>;
  getBean<Bean>(name: BeanName, args?: readonly unknown[]): Bean;
  getBean<Bean>(name: string, requiredClass: Constructor<Bean>): Bean;
  getBean<Bean>(type: Constructor<Bean>, args?: readonly unknown[]): Bean;
  getBean(key: Key, extra?: Extra): unknown {
    const bean = this.#ready.get(key);
    if (bean !== undefined && extra === undefined) return bean;
    const make = this.#express.get(key);
    return make !== undefined && extra === undefined ? make() : this.#fetchNow(key, extra);
  }

  getBeanAsync<Name extends BeanName>(name: Name, args?: readonly unknown[]): Promise<BeanOf<Name>>;
  getBeanAsync<Bean>(name: BeanName, args?: readonly unknown[]): Promise<Bean>;
  getBeanAsync<Bean>(name: string, requiredClass: Constructor<Bean>): Promise<Bean>;
  getBeanAsync<Bean>(type: Constructor<Bean>, args?: readonly unknown[]): Promise<Bean>;
  getBeanAsync(key: Key, extra?: Extra): Promise<unknown> {
    return requestAsync(this.container, (requester) => this.#fetchAsync(key, extra, requester));
  }

  containsBean(name: string): boolean {
    const { container } = this;
    const found = container.find(name);
    if (found) return !found.wantsFactory || playsRole(found.slot, FACTORY_BEAN, found.container);
    return !name.startsWith('&') && container.findAbstract(name) !== undefined;
  }

  containsLocalBean(name: string): boolean {
    const { container } = this;
    const canonical = container.canonicalName(name);
    const home = container.find(name)?.container;
    return (
      this.containsBean(name) && (home ? home === container : container.blueprint.abstracts.has(canonical))
    );
  }

  isSingleton(name: string): boolean {
    const template = this.container.findAbstract(name);
    if (template) return template.scope === 'singleton';
    const found = this.container.require(name);
    return found.slot.plan.scope === 'singleton' && this.#sharesItsProduct(found);
  }

  isPrototype(name: string): boolean {
    const template = this.container.findAbstract(name);
    if (template) return template.scope === 'prototype';
    const found = this.container.require(name);
    const { scope } = found.slot.plan;
    return scope === 'prototype' || (scope === 'singleton' && !this.#sharesItsProduct(found));
  }

  getType(name: string): Constructor | undefined {
    return typeOf(this.container.require(name));
  }

  getAliases(name: string): string[] {
    const names = new Set<string>();
    let canonical = name;
    for (
      let container: Container | undefined = this.container;
      container;
      container = container.surroundings.parent
    ) {
      canonical = container.canonicalName(canonical);
      names.add(canonical);
      for (const [alias, target] of container.blueprint.aliases) if (target === canonical) names.add(alias);
      if (container.slots.has(canonical)) break;
    }
    const prefix = name.startsWith('&') ? '&' : '';
    return [...names].map((other) => prefix + other).filter((other) => other !== name);
  }

  getBeanDefinitionNames(): string[] {
    return [...this.container.blueprint.names];
  }

  getBeanNamesForType(type: Constructor): string[] {
    return slotsOfClass(type, this.container).map(({ plan }) => plan.name);
  }

  getBeansOfType<Bean>(type: Constructor<Bean>): Map<string, Bean> {
    return new Map(this.getBeanNamesForType(type).map((name) => [name, this.getBean(name, type)]));
  }

  #fetchNow(key: Key, extra: Extra | undefined): unknown {
    const found = this.#find(key);
    const { container, slot } = found;
    const bean = requestNow(this.container, slot, (requester) => this.#fetch(key, found, extra, requester));
    if (
      slot.routine &&
      slot.plan.scope === 'prototype' &&
      !extra &&
      container === this.container &&
      ++slot.requests % REQUESTS_BEFORE_EXPRESS === 0
    ) {
      const make = expressMaker(slot, container);
      if (make) this.#express.set(key, make);
    }
    return bean;
  }

  *#fetchAsync(key: Key, extra: Extra | undefined, requester: Frame | undefined): Task {
    this.container.requireUsable?.();
    yield* loadModules(this.container);
    return yield* this.#fetch(key, this.#find(key), extra, requester);
  }

  #find(key: Key): Found {
    this.container.requireUsable?.();
    return typeof key === 'function' ? findByClass(key, this.container) : this.container.require(String(key));
  }

  *#fetch(key: Key, found: Found, extra: Extra | undefined, requester: Frame | undefined): Task {
    const { slot, container } = found;
    const bean = yield obtain(found, requester, typeof extra === 'function' ? undefined : extra);
    const required = typeof extra === 'function' ? extra : typeof key === 'function' ? key : undefined;
    if (required && !(Object(bean) instanceof required) && !slot.plan.isDouble) {
      throw errorOf({
        code: 'type-mismatch',
        message: `${slot.label} is not an instance of ${required.name}`,
        remedy: 'Ask for the class that the document names, or leave the class out.',
        position: slot.plan.position,
        bean: slot.plan.name,
      });
    }
    if (container !== this.container) return bean;
    if (requester?.container === container) slot.addDependant(requester.slot);
    const holder = slot.product?.built && !found.wantsFactory ? slot.product : slot;
    if (holder.built && holder.instance === bean) this.#ready.set(key, bean);
    return bean;
  }

  #sharesItsProduct(found: Found): boolean {
    const { container, slot, wantsFactory } = found;
    if (wantsFactory || !playsRole(slot, FACTORY_BEAN, container)) return true;
    const factory = requestNow(container, slot, (requester) =>
      obtain({ ...found, wantsFactory: true }, requester),
    );
    return ask(factory, 'isSingleton', slot, container) !== false;
  }
}
