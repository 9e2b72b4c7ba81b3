// Spring's proxy classes take the names of beans. Ours take references, which planning can check.
import type { BeanDefinition, Property } from '../definitions/bean-definition.js';
import type { Value, Word } from '../definitions/value.js';
import { isFactoryBean } from './bean-types.js';
import { findMethod } from './members.js';
import type { Rewrite, RewriteContext } from './well-known-classes.js';
import { incomplete, property, wordOf } from './well-known-rewrites.js';

/** These choose between Java's kinds of proxy, and tune a pool's eviction. */
const IGNORED = /^(?:proxyInterfaces|interfaces|proxyTargetClass|optimize|opaque|frozen|m(?:in|ax)Idle)$/;

export const proxyFactory: Rewrite = (definition, context) => {
  const names = namesIn(valueOf(definition, 'interceptorNames'));
  if (!names) return incomplete(definition, "'interceptorNames' as a list of names", context);
  const source = valueOf(definition, 'targetSource');
  const hasTarget = (valueOf(definition, 'target') ?? source) !== undefined;
  // Without any other target, the last of the interceptors' names is that of the target.
  const target = wordOf(valueOf(definition, 'targetName')) ?? (hasTarget ? undefined : names.pop());
  if (!target && !hasTarget)
    return incomplete(definition, "'target', 'targetName' or 'targetSource'", context);

  const properties = without(definition, 'targetName', 'interceptorNames');
  const { position } = definition;
  if (target) properties.push(property('target', refTo(target)));
  if (names.length > 0)
    properties.push(
      property('interceptors', { kind: 'list', items: names.map(refTo), merge: false, position }),
    );
  const type = valueOf(definition, 'targetClass') ? undefined : classBehind(source, context);
  if (type) properties.push(property('targetClass', { kind: 'text', ...type }));
  return own('ProxyFactoryBean', { ...definition, properties });
};

export const hotSwappable: Rewrite = (definition) => own('HotSwappableTargetSource', definition);

export const lazy: Rewrite = (definition, context) => fetching('LazyInitTargetSource', definition, context);

export const pooled: Rewrite = (definition, context) => {
  const pool = fetching('PooledTargetSource', definition, context);
  const name = wordOf(valueOf(definition, 'targetBeanName'));
  const target = name && context.planning.catalog.find(name.text);
  if (!target) return pool;
  const { scope, destroyMethod, class: written } = target.definition;
  if (scope?.text !== 'prototype') {
    const message = `pools '${name.text}', which is no prototype`;
    const remedy = `Give '${name.text}' scope="prototype".`;
    context.report({ code: 'invalid-value', message, remedy, position: name.position });
  }
  if (!destroyMethod?.text || !written) return pool;
  const { type } = target.home.types.makerOf(target.definition);
  const text =
    destroyMethod.text === '(inferred)'
      ? ['close', 'shutdown'].find((method) => findMethod(type, method))
      : destroyMethod.text;
  if (text === undefined) return pool;
  const closing = property('destroyMethod', { kind: 'text', text, position: destroyMethod.position });
  return { ...pool, properties: [...without(pool, 'destroyMethod'), closing] };
};

function fetching(name: string, definition: BeanDefinition, context: RewriteContext): BeanDefinition {
  const target = wordOf(valueOf(definition, 'targetBeanName'));
  if (!target) return incomplete(definition, "'targetBeanName'", context);
  const constructorArgs = [{ value: refTo(target), position: target.position }];
  return own(name, { ...definition, constructorArgs, properties: without(definition, 'targetBeanName') });
}

/** The class of the bean that a lazy or pooled source fetches, whether or not the source is rewritten yet. */
function classBehind(source: Value | undefined, { planning: { catalog } }: RewriteContext): Word | undefined {
  const holder =
    source?.kind === 'bean'
      ? source.definition
      : source?.kind === 'ref' && catalog.find(source.name)?.definition;
  if (!holder || !/(?:LazyInit|Pool2?|Pooled)TargetSource$/.test(holder.class?.text ?? '')) return undefined;
  const given = holder.constructorArgs[0]?.value;
  const name = given?.kind === 'ref' ? given.name : wordOf(valueOf(holder, 'targetBeanName'))?.text;
  const target = name === undefined ? undefined : catalog.find(name);
  if (!target?.definition.class) return undefined;
  const { kind, type, exact } = target.home.types.makerOf(target.definition);
  return kind === 'new' && exact && !isFactoryBean(type) ? target.definition.class : undefined;
}

function own(name: string, definition: BeanDefinition): BeanDefinition {
  return { ...definition, class: { text: `beanwire/aop#${name}`, position: definition.class!.position } };
}

function valueOf({ properties }: BeanDefinition, name: string): Value | undefined {
  return properties.find((each) => each.name.text === name)?.value;
}

function without({ properties }: BeanDefinition, ...names: string[]): Property[] {
  return properties.filter(({ name }) => !names.includes(name.text) && !IGNORED.test(name.text));
}

/** From a list, or from text with commas. Undefined when only run time could tell. */
function namesIn(value: Value | undefined): Word[] | undefined {
  const words = (!value ? [] : 'items' in value ? value.items : [value]).map(wordOf);
  if (!words.every((word) => word !== undefined)) return undefined;
  return words.flatMap(({ text, position }) =>
    (text.match(/[^\s,]+/g) ?? []).map((name) => ({ text: name, position })),
  );
}

function refTo({ text, position }: Word): Value {
  return { kind: 'ref', name: text, position };
}
