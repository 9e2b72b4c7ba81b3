import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { Problems } from '../../diagnostics/problem.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { append, mapping, put, scalar, type Field, type Mapping } from '../document.js';
import { ELEMENT_KEYS, usualPrefix } from '../namespaces.js';
import type { Mistake } from '../report.js';
import { explainViolation, violationsOf, type Validator, type Violation } from './violations.js';

/**
 * Checks an element against the schema of its namespace, whose `properties` are the names of the elements.
 * The schema sees each attribute and `text` as a string; the children of one name as an array of such
 * objects; and `values`, `entries` and `properties` as arrays with an empty object for each member.
 */
export function validateElement(element: NamespaceElement, validate: Validator, problems: Problems): boolean {
  const violations = violationsOf(put(mapping(element.position), element.name, nodeOf(element)), validate);
  const misspelt = new Set(violations.filter(({ unknown }) => unknown).map(({ nodes }) => nodes.at(-1)));
  const prefix = usualPrefix(element.namespace);

  for (const violation of violations) {
    const { error, nodes, steps, unknown } = violation;
    if (error.keyword === 'required' && misspelt.has(nodes.at(-1))) continue;
    const { does, remedy, position } = unknown
      ? explainUnknown(unknown, violation)
      : explainViolation(violation);
    const name = steps.findLast(
      (_, index) => nodes[index + 1]!.kind === 'sequence' && index + 2 < nodes.length,
    );
    const subject = steps.length === 0 ? `the namespace '${prefix}'` : `'${prefix}:${name ?? element.name}'`;
    problems.add({ code: 'schema', message: `${subject} ${does}`, remedy, position });
  }
  return violations.length === 0;
}

function nodeOf(element: NamespaceElement): Mapping {
  const node = mapping(element.position);
  for (const [name, { text, position }] of element.attributes) put(node, name, scalar(text, position));
  if (element.text) put(node, 'text', scalar(element.text.text, element.text.position));
  for (const child of element.children) append(node, child.name, nodeOf(child));
  for (const { position } of element.values) append(node, 'values', mapping(position));
  for (const { key } of element.entries) append(node, 'entries', mapping(key.position));
  for (const { name } of element.properties) append(node, 'properties', mapping(name.position));
  return node;
}

function explainUnknown({ key: { text, position }, value }: Field, { knownKeys }: Violation): Mistake {
  const otherwise = knownKeys.length > 0 ? `It has ${listOf(knownKeys)}.` : 'Remove it.';
  if (ELEMENT_KEYS.has(text)) return { does: `takes no ${text}`, remedy: otherwise, position };
  const does = `has no ${value.kind === 'scalar' ? 'attribute' : 'element'} '${text}'`;
  return { does, remedy: didYouMean(text, knownKeys, otherwise), position };
}
