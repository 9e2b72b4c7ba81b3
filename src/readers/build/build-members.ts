import type { ConstructorArg, Property } from '../../definitions/bean-definition.js';
import type { Word } from '../../definitions/value.js';
import { fieldsOf, itemsOf, wordAt, type Node } from '../document.js';
import { buildValue } from './build-value.js';
import type { Scope } from './scope.js';

export const INDEX = /^\+?\d{1,9}$/;

/** From a mapping by name, or a sequence of values that each have a `name`. */
export function buildProperties(node: Node | undefined, scope: Scope): Property[] {
  if (node?.kind === 'mapping') {
    return [...fieldsOf(node)].map(({ key, value }) => ({
      name: { text: key.text, position: key.position },
      value: buildValue(value, scope),
    }));
  }

  const { report } = scope;
  const properties = new Map<string, Property>();
  for (const item of itemsOf(node)) {
    const name = wordAt(item, 'name');
    const first = name && properties.get(name.text);
    if (!name) {
      report.addUnlessFaulty(item, { does: 'has a property without a name', remedy: "Give it a 'name'." });
    } else if (first) {
      report.add({
        code: 'duplicate-property',
        does: `sets the property '${name.text}' twice`,
        remedy: 'Remove one of them.',
        position: name.position,
        related: [{ message: 'It is first set here', position: first.name.position }],
      });
    } else {
      properties.set(name.text, { name, value: buildValue(item, scope) });
    }
  }
  return [...properties.values()];
}

/** From a sequence of values, or a mapping by the name or index of the parameter. */
export function buildArguments(node: Node, scope: Scope): ConstructorArg[] {
  const all: ConstructorArg[] =
    node.kind === 'mapping'
      ? [...fieldsOf(node)].map(({ key: { text, position }, value }) => ({
          ...(INDEX.test(text) ? { index: Number(text) } : { name: { text, position } }),
          value: buildValue(value, scope),
          position,
        }))
      : itemsOf(node).map((item) => buildArgument(item, scope));
  return all.some(({ index, name }) => index !== undefined || name) ? withoutRepeats(all, scope) : all;
}

function buildArgument(item: Node, scope: Scope): ConstructorArg {
  const index = wordAt(item, 'index');
  return {
    index: index && parseIndex(index, item, scope),
    name: wordAt(item, 'name'),
    type: wordAt(item, 'type'),
    value: buildValue(item, scope, { isArgument: true }),
    position: item.position,
  };
}

function parseIndex({ text, position }: Word, item: Node, { report }: Scope): number | undefined {
  if (INDEX.test(text)) return Number(text);
  if (!report.faulty.has(item)) {
    report.add({
      does: `has an argument with the index '${text}'`,
      remedy: 'Use a whole number, from 0.',
      position,
    });
  }
  return undefined;
}

function withoutRepeats(all: readonly ConstructorArg[], { report }: Scope): ConstructorArg[] {
  const kept = new Map<string | ConstructorArg, ConstructorArg>();
  for (const argument of all) {
    const { index, name, position } = argument;
    const label = index !== undefined ? `at index ${index}` : name && `named '${name.text}'`;
    const first = label && kept.get(label);
    // Spring takes the later of two arguments with one name.
    if (first && (index !== undefined || !report.lenient)) {
      report.add({
        code: 'duplicate-argument',
        does: `has two arguments ${label}`,
        remedy: 'Remove or change one of them.',
        position,
        related: [{ message: 'The first is here', position: first.position }],
      });
    }
    kept.set(label ?? argument, argument);
  }
  return [...kept.values()];
}
