import { type Binding, type BindingEntry, bindProperties } from '../../conversion/bind-properties.js';
import { targetOf } from '../../conversion/target-of.js';
import type { Property } from '../../definitions/bean-definition.js';
import type { Value, Word } from '../../definitions/value.js';
import { findProperty, propertyNames } from '../../environment/property-source.js';
import type { Typed } from '../bean-types.js';
import { resolveInText } from '../passes/resolve-placeholders.js';
import type { Subject } from './subject.js';

const FIELD_DEPTH = 5;

/** The properties that `<context:bind prefix>` stands for, each fed by a placeholder. Explicit ones win. */
export function boundProperties({ text: prefix, position }: Word, bean: Typed, subject: Subject): Property[] {
  const { planning, definition, outermost } = subject;
  const sources = planning.resolvers.flatMap((resolver) => [...resolver.sources]);
  const entries = bindProperties(prefix, targetOf(bean.type, { fieldDepth: FIELD_DEPTH }), {
    get: (key) => findProperty(sources, key)?.text,
    keys: () => propertyNames(sources),
  });

  function valueOf(binding: Binding): Value {
    if (binding.kind === 'list')
      return { kind: 'list', items: binding.items.map(valueOf), merge: false, position };
    if (binding.kind === 'object') {
      const members = binding.entries.map(([text, part]) => ({
        key: { kind: 'text', text, position } as const,
        value: valueOf(part),
      }));
      return { kind: 'object', entries: members, merge: false, position };
    }
    const syntax = planning.resolvers.find((resolver) => findProperty(resolver.sources, binding.key))!;
    return resolveInText(
      { kind: 'text', text: syntax.prefix + binding.key + syntax.suffix, position },
      outermost.name,
      planning,
    );
  }

  /** The fields of a nested object are set one by one, so that those without a key keep their defaults. */
  function flatten([path, binding]: BindingEntry): Property[] {
    if (
      binding.kind !== 'object' ||
      binding.target.kind !== 'object' ||
      !binding.target.fields ||
      binding.target.nullable
    ) {
      return [{ name: { text: path, position }, value: valueOf(binding) }];
    }
    return binding.entries.flatMap(([name, part]) => flatten([`${path}.${name}`, part]));
  }

  const explicit = new Set(definition.properties.map(({ name }) => name.text));
  return entries
    .flatMap(flatten)
    .filter(({ name }) => !explicit.has(name.text) && !explicit.has(name.text.split('.')[0]!));
}
