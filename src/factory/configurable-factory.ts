import type { BeansError } from '../diagnostics/errors.js';
import { errorOf } from '../diagnostics/errors.js';
import type { Environment } from '../environment/environment.js';
import { BeanLookup } from './bean-lookup.js';
import type { Container } from './container.js';
import { destroyAll } from './destroy.js';
import { preInstantiate } from './pre-instantiate.js';
import type { BeanPostProcessor, Scope } from './roles.js';
import { promiseOf } from './task.js';

/** A factory with fixed plans: all that a compiled application needs of one. */
export class ConfigurableFactory extends BeanLookup {
  /** @internal */
  constructor(container: Container) {
    super(container);
    container.faces.factory = this;
  }

  getEnvironment(): Environment {
    return this.container.surroundings.environment;
  }

  registerScope(name: string, scope: Scope): void {
    if (name === 'singleton' || name === 'prototype') {
      throw errorOf({
        code: 'unknown-scope',
        message: `the scope '${name}' cannot be replaced`,
        remedy: 'Choose another name.',
      });
    }
    this.container.scopes.set(name, scope);
  }

  getRegisteredScope(name: string): Scope | undefined {
    return this.container.scopes.get(name);
  }

  /** It sees the beans that are built from now on, after the post-processors that were added before it. */
  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.container.addPostProcessor(processor);
  }

  /** Builds every singleton that is not lazy, in document order. */
  preInstantiateSingletons(): Promise<void> {
    return promiseOf(preInstantiate(this.container));
  }

  /** Destroys the singletons, each after those that depend on it. */
  destroySingletons(): Promise<void> {
    return promiseOf(destroyAll(this.container));
  }
}

export function printError(error: BeansError): void {
  console.error(error.message);
}
