import type { BeanSpec, ValueSpec } from '../../definitions/bean-spec.js';
import { camelCased } from '../../definitions/letter-case.js';
import type { NamespaceHandler, ParsedElement } from '../../planning/documents/namespace-handler.js';
import { transactionsOf } from './planning/extension.js';
import { exportSpec } from './planning/values.js';
import validate from './validate.generated.js';

function advice({ attributes, children }: ParsedElement): BeanSpec {
  const manager = attributes['transaction-manager'];
  const methods = children.flatMap((child) => child.children);
  const rules = children.length === 0 ? [{ object: { name: '*' } }] : methods.map(ruleOf);
  return {
    class: 'beanwire/tx#TransactionInterceptor',
    autowire: 'constructor',
    constructorArgs: [
      ...(manager === undefined ? [] : [{ index: 0, value: { ref: manager } }]),
      { index: 1, value: rules },
    ],
  };
}

function ruleOf({ attributes }: ParsedElement): ValueSpec {
  const settings = Object.entries(attributes).map(([attribute, text = '']): [string, ValueSpec] => [
    camelCased(attribute),
    attribute.endsWith('rollback-for') ? errorClassesIn(text) : text,
  ]);
  return { object: Object.fromEntries(settings) };
}

/** A class reference is checked and imported. Anything else is a name. */
function errorClassesIn(text: string): ValueSpec {
  const names = text.split(',').flatMap((name) => name.trim() || []);
  return names.map((name) => (/[/#]/.test(name) ? exportSpec(name) : name));
}

export default {
  validate,
  install(element, { registry }) {
    transactionsOf(registry).addElement(element);
    return false;
  },
  parse(element, context) {
    if (context.isNested) context.error('cannot stand inside a <bean>', 'Move it beside the beans.');
    if (element.name === 'advice') return advice(element);
    return undefined;
  },
} satisfies NamespaceHandler;
