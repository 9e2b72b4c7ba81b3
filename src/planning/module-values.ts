// What our modules build the values of their definitions from.
import { type BeanDefinition, beanDefinition } from '../definitions/bean-definition.js';
import { camelCased } from '../definitions/letter-case.js';
import type { NamespaceElement } from '../definitions/namespace-element.js';
import type { Value, Word } from '../definitions/value.js';
import type { Position } from '../diagnostics/position.js';
import type { ModuleSite } from './documents/namespace-handler.js';

export function refTo({ text, position }: Word, lazy?: boolean): Value {
  return { kind: 'ref', name: text, lazy, position };
}

export function listValue(items: Value[], position: Position): Value {
  return { kind: 'list', items, merge: false, position };
}

/** Fields that are undefined are left out. */
export function objectValue(fields: Record<string, Value | undefined>, position: Position): Value {
  const entries = Object.entries(fields).flatMap(([text, value]) =>
    value ? { key: textValue({ text, position }), value } : [],
  );
  return { kind: 'object', entries, merge: false, position };
}

export function textValue({ text, position }: Word): Value {
  return { kind: 'text', text, position };
}

/** Text in which nothing is taken for a placeholder or an expression. */
export function jsonValue(data: object, position: Position): Value {
  return textValue({ text: JSON.stringify(data).replaceAll(/(?<=[$#])\{/g, '\\u007b'), position });
}

/** What a class reference names, as opposed to an instance of it. */
export function exportValue(reference: Word): Value {
  const { position } = reference;
  const definition = beanDefinition({ class: reference, staticField: { text: '', position }, position });
  return { kind: 'bean', definition, position };
}

export function partsOf(text: string | undefined): string[] {
  return text?.split(/[,;\n]/).flatMap((part) => part.trim() || []) ?? [];
}

/** An element's attributes by their names in camel case, for an object whose declared type converts them. */
export function settingsOf({ attributes }: NamespaceElement, ...except: string[]): Record<string, Value> {
  const given = [...attributes].filter(([name]) => !except.includes(name));
  return Object.fromEntries(given.map(([name, word]) => [camelCased(name), textValue(word)]));
}

/** A bean of one of our classes, such as `beanwire/web#WebServer`. */
export function ownBean(
  type: string,
  args: readonly Value[],
  fields: Partial<BeanDefinition> & { position: Position },
): BeanDefinition {
  return beanDefinition({
    class: { text: type, position: fields.position },
    constructorArgs: args.map((value) => ({ value, position: value.position })),
    ...fields,
  });
}

/** The bean that registers a module's scopes, by their names. */
export function scopeRegistrar(
  name: string,
  scopes: Record<string, BeanDefinition>,
  position: Position,
): BeanDefinition {
  const beans = Object.entries(scopes).map(
    ([scope, definition]) => [scope, { kind: 'bean', definition, position }] as const,
  );
  return beanDefinition({
    name,
    class: { text: 'org.springframework.beans.factory.config.CustomScopeConfigurer', position },
    properties: [
      { name: { text: 'scopes', position }, value: objectValue(Object.fromEntries(beans), position) },
    ],
    autowireCandidate: false,
    position,
  });
}

/** Like scanned beans, these give way to a document's bean of the same name. */
export function registerDefaults(definitions: readonly BeanDefinition[], site: ModuleSite): void {
  for (const definition of definitions) {
    if (site.registry.definitions.get(definition.name!)?.scanned ?? true)
      site.register({ ...definition, scanned: true });
  }
}
