import { type BeanDefinition, type Property, beanDefinition } from '../definitions/bean-definition.js';
import type { Value, Word } from '../definitions/value.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';
import { readSupply } from '../environment/configurer.js';
import { Settings } from './configurer-settings.js';
import { listedIn } from './listed-values.js';
import { settled } from './passes/resolve-placeholders.js';
import type { Rewrite, RewriteContext } from './well-known-classes.js';

/** The factory methods by which Java makes the values that we make with one function. */
const JAVA_FACTORIES = /^(?:valueOf|of|create|parse[A-Z]\w*|forLanguageTag)$/;

export function asOwn(name: string, definition: BeanDefinition, context: RewriteContext): BeanDefinition {
  const { position } = definition.class!;
  if (/^[A-Z]/.test(name)) return { ...definition, class: { text: `beanwire/beans#${name}`, position } };
  const method = definition.factoryMethod;
  if (method && !JAVA_FACTORIES.test(method.text)) {
    const message = `has the factory-method '${method.text}' of a Java class, for which beanwire has no equivalent`;
    context.report({
      code: 'unknown-method',
      message,
      remedy: 'Use a function of your own.',
      position: method.position,
    });
    return { ...definition, broken: true };
  }
  return {
    ...definition,
    class: { text: 'beanwire/beans#JavaValues', position },
    factoryMethod: { text: name, position },
  };
}

/** TypeScript has no integer type, so the argument is given one. */
export function wrapper(type: string): Rewrite {
  return (definition, context) => {
    const constructorArgs = definition.constructorArgs.map(({ value, position }) => ({
      value: value.kind === 'text' ? { ...value, type: { text: type, position } } : value,
      position,
    }));
    return asOwn('number', { ...definition, constructorArgs }, context);
  };
}

export const properties: Rewrite = (definition, context) => {
  const { planning, name } = context;
  const isStatic = definition.properties.every(({ value }) => !isDynamic(value));
  const files = definition.properties.filter((property) => !property.name.text.startsWith('properties'));
  // The bean reads its files when it is built. Reading them now too finds a missing one in time.
  if (isStatic) {
    const supply = new Settings(name, { ...definition, properties: files }, planning).supply();
    planning.guarded(() => readSupply(supply, planning.input.locator, planning.input.environment));
  }
  return asOwn('PropertiesFactoryBean', definition, context);
};

export const field: Rewrite = (definition, context) => {
  const given = take(definition, ['staticField', 'targetClass', 'targetObject', 'targetField'], context);
  if (given.targetObject && given.targetField) {
    const path = [property('targetObject', given.targetObject), property('propertyPath', given.targetField)];
    return asOwn('PropertyPathFactoryBean', { ...definition, properties: path }, context);
  }
  const target = staticTarget(
    given.targetClass,
    given.targetField,
    given.staticField ?? nameAsValue(definition),
  );
  if (!target)
    return incomplete(definition, "'staticField', or 'targetField' with a class or object", context);
  const [type, member] = target;
  if (!type.text.startsWith('java.'))
    return { ...definition, properties: [], class: type, staticField: member };
  const value: Value = { kind: 'text', text: `#{T(${type.text}).${member.text}}`, position: member.position };
  return { ...definition, properties: [], class: undefined, value };
};

export const propertyPath: Rewrite = (definition, context) => {
  const given = take(definition, ['targetObject', 'targetBeanName', 'propertyPath', 'resultType'], context);
  let { targetBeanName, propertyPath: path } = given;
  const whole = wordOf(nameAsValue(definition));
  if (!given.targetObject && !targetBeanName && whole?.text.includes('.')) {
    const dot = whole.text.indexOf('.');
    targetBeanName = { kind: 'text', text: whole.text.slice(0, dot), position: whole.position };
    path = { kind: 'text', text: whole.text.slice(dot + 1), position: whole.position };
  }
  const bean = wordOf(targetBeanName);
  const target: Value | undefined =
    given.targetObject ?? (bean && { kind: 'ref', name: bean.text, position: bean.position });
  if (!target || !path)
    return incomplete(definition, "'propertyPath' with 'targetBeanName' or 'targetObject'", context);
  const own = [property('targetObject', target), property('propertyPath', path)];
  // A target that is no singleton is fetched anew for each use.
  const source = bean && context.planning.catalog.find(bean.text)?.definition;
  const isFleeting = source && !source.scopedProxy && (source.scope?.text || 'singleton') !== 'singleton';
  const scope = isFleeting ? { text: 'prototype', position: definition.position } : definition.scope;
  return asOwn('PropertyPathFactoryBean', { ...definition, scope, properties: own }, context);
};

export const methodInvoking: Rewrite = (definition, context) => {
  const names = [
    'staticMethod',
    'targetClass',
    'targetObject',
    'targetMethod',
    'arguments',
    'singleton',
  ] as const;
  const given = take(definition, names, context);
  const args = given.arguments ? argumentsIn(given.arguments, context) : [];
  // The document's defaults are for the FactoryBean, and never reach what the method returns.
  const [initMethod, destroyMethod] = [definition.initMethod, definition.destroyMethod].map((callback) =>
    callback?.optional ? undefined : callback,
  );
  const shared = wordOf(given.singleton);
  const call: BeanDefinition = {
    ...definition,
    initMethod,
    destroyMethod,
    isProduct: (!initMethod?.text && !destroyMethod?.text) || undefined,
    autowire: 'no',
    autodetect: undefined,
    properties: [],
    constructorArgs: args.map((value) => ({ value, position: value.position })),
    scope:
      shared && isFalse(shared.text) ? { text: 'prototype', position: shared.position } : definition.scope,
  };
  const method = wordOf(given.targetMethod);
  if (given.targetObject && method)
    return { ...call, class: undefined, factoryObject: given.targetObject, factoryMethod: method };
  const target = staticTarget(given.targetClass, given.targetMethod, given.staticMethod);
  if (!target)
    return incomplete(definition, "'staticMethod', or 'targetMethod' with a class or object", context);
  return { ...call, class: target[0], factoryMethod: target[1].text ? target[1] : undefined };
};

/** A list, inline or as a bean, holds the arguments. Anything else is the only one. */
function argumentsIn(value: Value, { planning }: RewriteContext): readonly Value[] {
  if ('items' in value) return value.items;
  const isNamed = value.kind === 'ref' && !value.toParent && !value.name.startsWith('&');
  const listed = listedIn(
    isNamed
      ? planning.catalog.find(value.name)?.definition
      : value.kind === 'bean'
        ? value.definition
        : undefined,
  );
  if (!listed || !('items' in listed)) return [value];
  if (!isNamed) return listed.items;
  // All but literals are taken out of the list, so that no bean in it is built twice.
  return listed.items.map((item, index) =>
    item.kind === 'text' && !item.resolved && !isDynamic(item)
      ? item
      : {
          kind: 'text',
          text: `#{@'${value.name.replaceAll("'", "''")}'[${index}]}`,
          position: value.position,
        },
  );
}

export const objectFactory: Rewrite = (definition, context) => {
  const bean = wordOf(take(definition, ['targetBeanName'], context).targetBeanName);
  if (!bean) return incomplete(definition, "'targetBeanName'", context);
  const own = [property('provider', { kind: 'ref', name: bean.text, position: bean.position })];
  return asOwn('ProviderFactoryBean', { ...definition, properties: own }, context);
};

/** `rewriteInner` is for the scopes that are given as the names of classes. */
export function scopeConfigurer(rewriteInner: Rewrite): Rewrite {
  return (definition, context) => {
    const scopes = definition.properties.find(({ name }) => name.text === 'scopes')?.value;
    const keys = scopes && 'entries' in scopes ? scopes.entries.map(({ key }) => wordOf(key)) : [undefined];
    for (const key of keys) {
      if (key) context.planning.scopes.add(key.text);
      else context.planning.menders.set(context.name, definition.position);
    }
    const given = definition.properties.map((each) =>
      each.value === scopes && 'entries' in scopes
        ? {
            ...each,
            value: {
              ...scopes,
              entries: scopes.entries.map(({ key, value }) => ({
                key,
                value: scopeFrom(value, rewriteInner, context),
              })),
            },
          }
        : each,
    );
    return asOwn('CustomScopeConfigurer', { ...definition, properties: given }, context);
  };
}

function scopeFrom(value: Value, rewrite: Rewrite, context: RewriteContext): Value {
  const { name, planning } = context;
  const type = value.kind === 'text' ? wordOf(settled(value, name, planning)) : undefined;
  if (!type) return value;
  const { position } = value;
  return {
    kind: 'bean',
    definition: rewrite(beanDefinition({ class: type, position }), context),
    position,
  };
}

export const misplacedConfigurer: Rewrite = (definition, context) => {
  const remedy = 'Define it at the top level, with its class written out.';
  const message = 'has a configurer where it can have no effect';
  context.report({ code: 'schema', message, remedy, position: definition.position });
  return { ...definition, broken: true };
};

/** The values of the properties that a Spring class has. Any other is reported. */
function take<Name extends string>(
  definition: BeanDefinition,
  names: readonly Name[],
  context: RewriteContext,
): Partial<Record<Name, Value>> {
  const values: Partial<Record<Name, Value>> = {};
  for (const { name, value } of definition.properties) {
    if (names.includes(name.text as Name)) {
      values[name.text as Name] = value;
      continue;
    }
    const message = `sets '${name.text}', which ${definition.class!.text.split('.').at(-1)} lacks`;
    const remedy = didYouMean(name.text, names, `It has ${listOf(names)}.`);
    context.report({ code: 'unknown-property', message, remedy, position: name.position });
  }
  return values;
}

/** A class and its member, given apart or as one. `./limits.ts#MAX` is an export, and has no member. */
function staticTarget(type?: Value, member?: Value, joined?: Value): [type: Word, member: Word] | undefined {
  const [typeWord, memberWord, whole] = [type, member, joined].map(wordOf);
  if (typeWord && memberWord) return [typeWord, memberWord];
  if (!whole) return undefined;
  const { text, position } = whole;
  const dot = text.lastIndexOf('.');
  const isExport = text.includes('#') ? dot < text.lastIndexOf('#') : dot < 0 || text.includes('/');
  if (isExport) return [whole, { text: '', position }];
  return [
    { text: text.slice(0, dot), position },
    { text: text.slice(dot + 1), position },
  ];
}

export function incomplete(
  definition: BeanDefinition,
  needed: string,
  context: RewriteContext,
): BeanDefinition {
  const { position } = definition;
  const isWaiting = definition.properties.some(
    ({ value }) => (value.kind === 'text' || value.kind === 'idref') && value.resolved?.deferred,
  );
  if (!isWaiting)
    context.report({
      code: 'missing-class',
      message: `needs ${needed}`,
      remedy: 'Set it as a literal.',
      position,
    });
  return { ...definition, broken: true };
}

export function wordOf(value: Value | undefined): Word | undefined {
  if (value?.kind === 'idref' && !value.resolved?.deferred)
    return { text: value.name, position: value.position };
  return value?.kind === 'text' && !isDynamic(value)
    ? { text: value.text.trim(), position: value.position }
    : undefined;
}

/** Whether only run time can tell the text. */
function isDynamic(value: Value): boolean {
  if ('items' in value) return value.items.some(isDynamic);
  if (value.kind !== 'text') return false;
  return value.resolved ? value.resolved.deferred || value.resolved.hasExpression : value.text.includes('#{');
}

/** Spring lets the name of these beans stand for their one property. */
function nameAsValue({ name, position }: BeanDefinition): Value | undefined {
  return name === undefined ? undefined : { kind: 'text', text: name, position };
}

export function property(name: string, value: Value): Property {
  return { name: { text: name, position: value.position }, value };
}

function isFalse(text: string): boolean {
  return /^(?:false|no|off|0)$/i.test(text);
}
