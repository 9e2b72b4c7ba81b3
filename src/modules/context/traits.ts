import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Word } from '../../definitions/value.js';
import type { Annotated, Annotation } from '../../reflection/type.js';
import { type DecoratorReader, decoratorOn, decoratorsOn } from './decorator-reader.js';
import { isAddressed } from './placement.js';

/** What a component gets unless it says otherwise. */
export interface Defaults {
  readonly lazy: boolean;
  /** Whether a bean of a custom scope gets a proxy. */
  readonly proxy: boolean;
}

/** What the decorators of a class or a `@Bean` method say in the place of a `<bean>`'s attributes. */
export function traitsOf(
  holder: Annotated,
  defaults: Defaults,
  reader: DecoratorReader,
): Partial<BeanDefinition> {
  const lazy = decoratorsOn(holder, 'Lazy').find((each) => !isAddressed(each));
  return {
    ...scopeOf(decoratorOn(holder, 'Scope'), defaults, reader),
    ...ownTraitsOf(holder, reader),
    lazyInit: lazy ? reader.flag(lazy, lazy.args[0]) !== false : defaults.lazy,
    primary: decoratorOn(holder, 'Primary') !== undefined,
    dependsOn: decoratorsOn(holder, 'DependsOn').flatMap((each) => reader.texts(each, each.args)),
    autowire: 'constructor',
    scanned: true,
  };
}

/** Those that go with a class wherever its bean is defined. */
export function ownTraitsOf(
  holder: Annotated,
  reader: DecoratorReader,
): Pick<BeanDefinition, 'order' | 'qualifiers' | 'bindPrefix'> {
  const textOf = (decorator: Annotation): Word | undefined =>
    reader.text(decorator, reader.required(decorator));
  const binding = decoratorOn(holder, 'ConfigurationProperties');
  return {
    order: orderOf(holder, reader),
    qualifiers: decoratorsOn(holder, 'Qualifier')
      .filter((each) => !isAddressed(each))
      .flatMap((each) => textOf(each)?.text ?? []),
    bindPrefix: binding && textOf(binding),
  };
}

export function orderOf(holder: Annotated, reader: DecoratorReader): number | undefined {
  const order = decoratorOn(holder, 'Order');
  return order && reader.number(order, reader.required(order));
}

function scopeOf(
  decorator: Annotation | undefined,
  defaults: Defaults,
  reader: DecoratorReader,
): Pick<BeanDefinition, 'scope' | 'scopedProxy'> {
  if (!decorator) return {};
  const scope = reader.text(decorator, reader.required(decorator));
  const isCustom = scope !== undefined && scope.text !== 'singleton' && scope.text !== 'prototype';
  const proxy = reader.flag(decorator, reader.options(decorator, 1, ['proxy']).proxy);
  return { scope, scopedProxy: proxy ?? (isCustom && defaults.proxy) };
}
