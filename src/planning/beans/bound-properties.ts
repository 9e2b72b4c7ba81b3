import type { Binding } from '../../conversion/bind-properties.js';
import { type PrefixBinding, boundPaths, placeholderFor } from '../../conversion/bound-paths.js';
import { targetOf } from '../../conversion/target-of.js';
import { ANY, type Target } from '../../conversion/target.js';
import type { BeanDefinition, Property } from '../../definitions/bean-definition.js';
import type { Value } from '../../definitions/value.js';
import type { Typed } from '../bean-types.js';
import { writableOf } from '../members.js';
import { resolveInText } from '../passes/resolve-placeholders.js';
import type { Subject } from './subject.js';

const FIELD_DEPTH = 5;

export function prefixBindingOf(
  { bindPrefix, properties }: BeanDefinition,
  bean: Typed,
): PrefixBinding | undefined {
  if (!bindPrefix) return undefined;
  const target = targetOf(bean.type, { fieldDepth: FIELD_DEPTH });
  return { prefix: bindPrefix.text, target, except: properties.map(({ name }) => name.text) };
}

/** Binding sets properties, so a key for a `readonly` field, such as a constructor's, would be lost unnoticed. */
export function warnOfUnbound(bean: Typed, subject: Subject): void {
  const { bindPrefix } = subject.definition;
  if (!bindPrefix || bean.type.kind !== 'object') return;
  const fixed = [...bean.type.members.values()].filter(
    (member) => member.public && member.kind === 'field' && !writableOf(bean.type, member.name),
  );
  const target: Target = {
    kind: 'object',
    name: '',
    required: [],
    fields: fixed.map(({ name }) => [name, ANY]),
  };
  for (const [name] of boundPaths(
    { prefix: bindPrefix.text, target, except: [] },
    subject.planning.resolvers,
  )) {
    subject.report({
      code: 'unknown-property',
      severity: 'warning',
      message: `cannot bind '${name}' from the prefix '${bindPrefix.text}', because it is read-only`,
      remedy: 'Make it writable, or pass it to the constructor with a placeholder.',
      position: bindPrefix.position,
    });
  }
}

/** The properties that `<context:bind prefix>` stands for, each fed by a placeholder. */
export function boundProperties(bean: Typed, { planning, definition, outermost }: Subject): Property[] {
  const binding = prefixBindingOf(definition, bean);
  // A compiled module binds when it starts, since other keys may be set by then.
  if (!binding || planning.input.forCompiling) return [];
  const { position } = definition.bindPrefix!;

  function valueOf(part: Binding): Value {
    switch (part.kind) {
      case 'list':
        return { kind: 'list', items: part.items.map(valueOf), merge: false, position };
      case 'object': {
        const entries = part.entries.map(([text, each]) => ({
          key: { kind: 'text', text, position } as const,
          value: valueOf(each),
        }));
        return { kind: 'object', entries, merge: false, position };
      }
      case 'leaf':
        return resolveInText(
          { kind: 'text', text: placeholderFor(part.key, planning.resolvers), position },
          outermost.name,
          planning,
        );
    }
  }
  return boundPaths(binding, planning.resolvers).map(([text, part]) => ({
    name: { text, position },
    value: valueOf(part),
  }));
}
