import { looksSecret } from '../../diagnostics/secrets.js';
import { closest, listOf } from '../../diagnostics/suggest.js';
import { get, isNull, mapping, put, wordAt, type Field, type Node } from '../document.js';
import { SPECIAL_SPACE, namesIn } from '../names.js';
import type { Mistake, Report } from '../report.js';
import validateBeans from '../validate-beans.generated.js';
import { explainViolation, violationsOf, type Violation } from './violations.js';

/** What someone who knows the XML is likely to write, where it is too far off to pass for a typo. */
const XML_HABITS = new Map([
  ['alias', 'aliases'],
  ['property', 'properties'],
  ['args', 'constructor-args'],
  ['arguments', 'constructor-args'],
  ['constructor', 'constructor-args'],
  ['lazy', 'lazy-init'],
  ['resource', 'import'],
]);

const VALUE_KEYS = 'value ref idref bean list set array map props object'.split(' ');

/** Reports where a document departs from `beans.schema.json`, and marks the nodes concerned as faulty. */
export function validateDocument(document: Node, report: Report, outer: readonly Node[] = []): void {
  for (const violation of violationsOf(document, validateBeans)) {
    const nodes = [...outer, ...violation.nodes];
    const { unknown } = violation;
    const bean = report.bean;
    report.bean ??= beanOf(violation);
    if (unknown && isPrefix(unknown, violation, nodes)) {
      // The schema lists only our own prefixes, so what stands under another is checked as if under one of them.
      validateDocument(put(mapping(unknown.key.position), 'context', unknown.value), report, nodes);
    } else {
      // What an XML element lacks is often explained by a misspelt attribute that is already reported.
      const isExplained = violation.error.keyword === 'required' && report.faulty.has(nodes.at(-1)!);
      if (!isExplained) report.add(explain(violation));
      for (const node of unknown ? [...nodes, unknown.key] : nodes) report.faulty.add(node);
    }
    report.bean = bean;
  }
}

function explain(violation: Violation): Mistake {
  const { unknown, error, knownKeys, nodes, field } = violation;
  if (unknown) return explainUnknownKey(unknown, violation);
  const mistake = explainViolation(violation);
  if (error.keyword !== 'type') return mistake;
  if (knownKeys.includes('class')) {
    return {
      ...mistake,
      does: 'is not a mapping',
      remedy: "Write its keys beneath it, such as 'class: ./users.ts#Users'.",
    };
  }
  if (field && knownKeys.includes('children')) {
    const does = `has something other than a mapping under the element '${field.key.text}'`;
    const remedy = "Write its attributes as keys, and its members under 'values' or 'entries'.";
    return { does, remedy, position: field.value === nodes.at(-1) ? mistake.position : field.value.position };
  }
  return mistake;
}

function isPrefix({ key, value }: Field, { knownKeys }: Violation, nodes: readonly Node[]): boolean {
  if (value.kind !== 'mapping' || /\s/.test(key.text)) return false;
  if (nodes.some((node) => get(get(node, 'namespaces'), key.text))) return true;
  const holdsElements = [...value.fields.values()].every(
    (field) => field.value.kind !== 'scalar' || isNull(field.value),
  );
  return knownKeys.includes('beans') && holdsElements && suggestion(key.text, knownKeys) === undefined;
}

function suggestion(key: string, knownKeys: readonly string[]): string | undefined {
  const habit = XML_HABITS.get(key);
  return habit && knownKeys.includes(habit) ? habit : closest(key, knownKeys);
}

function explainUnknownKey({ key }: Field, { knownKeys, field, nodes }: Violation): Mistake {
  const { position } = key;
  if (SPECIAL_SPACE.test(key.text)) {
    return {
      does: 'has a no-break or other special space in a key',
      remedy: 'Replace it with a plain space.',
      position,
    };
  }
  const match = suggestion(key.text, knownKeys);
  const node = nodes.at(-1)!;
  const isValue = knownKeys.includes('object');
  if (isValue && !VALUE_KEYS.some((known) => get(node, known))) {
    const plain = "For a plain object, put its keys under 'object:'; for a Map, under 'map:'.";
    const inner = get(node, 'class') ? " For an inner bean, put them under 'bean:'." : '';
    const isAlone = node.kind === 'mapping' && node.fields.size === 1;
    // One problem for the mapping, however many keys it has.
    return {
      does: `has a mapping${field ? ` under '${field.key.text}'` : ''} that is not a value`,
      remedy: `${match && isAlone ? `Did you mean '${match}'? ` : ''}${plain}${inner}`,
      position: node.position,
    };
  }
  const name =
    field && isValue && looksSecret(field.key.text) ? 'an unknown key' : `the unknown key '${key.text}'`;
  const remedy = match ? `Did you mean '${match}'?` : `The keys here are ${listOf(knownKeys)}.`;
  return { does: `has ${name}`, remedy, position };
}

/** The name of the top-level bean that a violation lies in: empty text if it has none. */
function beanOf({ nodes, steps }: Violation): string | undefined {
  let at = 0;
  for (;;) {
    const member = nodes[at + 2];
    if (!member || (steps[at] !== 'beans' && steps[at] !== 'profiles')) return undefined;
    if (steps[at] === 'beans') {
      if (nodes[at + 1]!.kind === 'mapping') return steps[at + 1];
      if (get(member, 'import') || get(member, 'alias')) return undefined;
      if (!get(member, 'beans') && !get(member, 'profile')) {
        return (wordAt(member, 'id') ?? namesIn(get(member, 'name'))[0])?.text ?? '';
      }
    }
    at += 2;
  }
}
