import type { Entry, MappingValue, SequenceValue, TextValue, Value, Word } from '../../definitions/value.js';
import { listOf } from '../../diagnostics/suggest.js';
import {
  fieldsOf,
  flagAt,
  get,
  itemsOf,
  wordAt,
  wordOf,
  type Field,
  type Mapping,
  type Node,
  type Scalar,
} from '../document.js';
import { buildBean } from './build-bean.js';
import { buildElements } from './build-element.js';
import { buildProperties } from './build-members.js';
import type { Scope } from './scope.js';

interface Setting {
  /** For a literal that has no type of its own. */
  readonly type?: Word;
  /** A `type` beside an argument belongs to the argument, not to its value. */
  readonly isArgument?: boolean;
}

const COLLECTIONS = ['list', 'set', 'array', 'map', 'props', 'object'];

/** The keys that adjust a value, with the kinds of value that each goes with. */
const MODIFIERS = new Map([
  ['type', ['value']],
  ['lazy', ['ref', 'value-ref']],
  ['parent', ['ref', 'value-ref']],
  ['merge', COLLECTIONS],
  ['key-type', ['map']],
  ['value-type', ['value', 'list', 'set', 'array', 'map', 'props']],
]);

/** The keys of the property, argument or entry that a value is written in. */
const HOLDER_KEYS = new Set(['name', 'index', 'key', 'key-ref', 'description']);

/** Whether a key of a value's mapping is the one that says what kind of value it is. */
export function namesKind(key: string): boolean {
  return !MODIFIERS.has(key) && !HOLDER_KEYS.has(key);
}

export function buildValue(node: Node, scope: Scope, setting: Setting = {}): Value {
  const { position } = node;
  if (node.kind === 'scalar')
    return node.value === null ? { kind: 'null', position } : literal(node, setting.type);
  if (node.kind === 'sequence') {
    return {
      kind: 'list',
      items: node.items.map((item) => buildValue(item, scope)),
      merge: scope.merge,
      position,
    };
  }
  const field = valueField(node, scope, setting);
  // Null stands in for what could not be read. Its bean is marked as broken.
  return (field && buildKind(field, node, scope, setting)) ?? { kind: 'null', position };
}

function literal({ text, value, position }: Scalar, type: Word | undefined): TextValue {
  const base: TextValue =
    typeof value === 'string' || value === null
      ? { kind: 'text', text, position }
      : { kind: 'text', text, scalar: value, position };
  return type ? { ...base, type } : base;
}

/** The one key of a mapping that says what kind of value it is. */
function valueField(node: Mapping, { report }: Scope, { isArgument }: Setting): Field | undefined {
  let found: Field | undefined;
  let isModified = false;
  for (const field of node.fields.values()) {
    const { text, position } = field.key;
    if (MODIFIERS.has(text)) isModified = true;
    else if (HOLDER_KEYS.has(text) || report.faulty.has(field.key)) continue;
    else if (!found) found = field;
    else
      report.add({
        does: `gives both '${found.key.text}' and '${text}' for one value`,
        remedy: 'Keep one.',
        position,
      });
  }

  if (!found) {
    const remedy =
      report.format === 'xml'
        ? "Give it a 'value' or a 'ref', or a child such as <value>, <bean> or <list>."
        : "Add 'value' or 'ref'. For a plain object, put its keys under 'object:'.";
    const name = report.format === 'xml' && wordAt(node, 'name');
    report.addUnlessFaulty(node, {
      does: name ? `gives '${name.text}' no value` : 'lacks a value here',
      remedy,
    });
  } else if (isModified) {
    for (const [modifier, kinds] of MODIFIERS) {
      const position = node.fields.get(modifier)?.key.position;
      if (!position || kinds.includes(found.key.text) || (modifier === 'type' && isArgument)) continue;
      const remedy = `It goes with ${listOf(kinds, 'or')}.`;
      report.addUnlessLenient({ does: `has '${modifier}' beside '${found.key.text}'`, remedy, position });
    }
  }
  return found;
}

function buildKind(field: Field, node: Mapping, scope: Scope, setting: Setting): Value | undefined {
  const { key, value } = field;
  const { position } = node;
  switch (key.text) {
    case 'value': {
      const type = (setting.isArgument ? undefined : wordAt(node, 'type')) ?? wordAt(node, 'value-type');
      return modified(buildValue(value, scope, { type: type ?? setting.type }), node, type, scope);
    }
    case 'ref':
    case 'value-ref': {
      const reference = buildReference('ref', value, node, scope);
      return reference && modified(reference, node, undefined, scope);
    }
    case 'idref':
      return buildReference('idref', value, node, scope);
    case 'qualifier':
      return { kind: 'autowired', qualifier: wordAt(node, 'qualifier')?.text, position: value.position };
    case 'bean':
      return { kind: 'bean', definition: buildBean(value, scope), position };
    case 'list':
    case 'set':
    case 'array':
      return buildSequence(key.text, value, node, scope);
    case 'map':
    case 'props':
    case 'object':
      return buildMapping(key.text, value, node, scope);
    default:
      return buildElementValue(field, node, scope);
  }
}

function modified(value: Value, node: Mapping, type: Word | undefined, scope: Scope): Value {
  if (type && value.kind !== 'text' && value.kind !== 'null') {
    const remedy = "Remove it. The members of a collection take a 'value-type'.";
    scope.report.addUnlessLenient({
      does: 'gives a type to a value that is not a literal',
      remedy,
      position: type.position,
    });
  }
  if (value.kind !== 'ref' || !(node.fields.has('parent') || node.fields.has('lazy'))) return value;
  return {
    ...value,
    ...(flagAt(node, 'parent') && { toParent: true }),
    ...(flagAt(node, 'lazy') && { lazy: true }),
  };
}

function buildReference(
  kind: 'ref' | 'idref',
  target: Node,
  owner: Node,
  { report }: Scope,
): Value | undefined {
  const name = wordOf(target)?.text;
  if (name?.trim()) return { kind, name, position: target.position };
  if (!report.faulty.has(owner)) {
    report.add({ does: `has an empty '${kind}'`, remedy: 'Name the bean.', position: target.position });
  }
  return undefined;
}

function buildSequence(kind: SequenceValue['kind'], content: Node, node: Mapping, scope: Scope): Value {
  const setting = { type: wordAt(node, 'value-type') };
  const items = itemsOf(content).map((item) => buildValue(item, scope, setting));
  return { kind, items, merge: flagAt(node, 'merge') ?? scope.merge, position: node.position };
}

function buildMapping(kind: MappingValue['kind'], content: Node, node: Mapping, scope: Scope): Value {
  const entries: Entry[] =
    kind === 'object'
      ? buildProperties(content, scope).map(({ name, value }) => ({ key: { kind: 'text', ...name }, value }))
      : buildEntries(kind, content, scope, node);
  return { kind, entries, merge: flagAt(node, 'merge') ?? scope.merge, position: node.position };
}

/** From a mapping, or a sequence of values that each have a `key`. `owner` may say their types. */
export function buildEntries(kind: 'map' | 'props', content: Node, scope: Scope, owner?: Node): Entry[] {
  const keyType = wordAt(owner, 'key-type');
  const setting = { type: wordAt(owner, 'value-type') };
  const buildKey = (key: Node): Value =>
    kind === 'props' && key.kind === 'scalar'
      ? { kind: 'text', text: key.text, position: key.position }
      : buildValue(key, scope, { type: keyType });

  if (content.kind === 'mapping') {
    return [...fieldsOf(content)].map(({ key, value }) => ({
      key: buildKey(key),
      value: buildValue(value, scope, setting),
    }));
  }
  return itemsOf(content).flatMap((item) => {
    const written = get(item, 'key');
    const reference = get(item, 'key-ref');
    if (!written === !reference) {
      const does = written ? "has an entry with both 'key' and 'key-ref'" : 'has an entry without a key';
      scope.report.addUnlessFaulty(item, { does, remedy: 'Give it one key.' });
      return [];
    }
    const key = written ? buildKey(written) : buildReference('ref', reference!, item, scope);
    return key ? { key, value: buildValue(item, scope, setting) } : [];
  });
}

function buildElementValue(field: Field, node: Mapping, scope: Scope): Value | undefined {
  const [element, ...others] = buildElements(field, scope);
  if (element && others.length === 0) return { kind: 'element', element, position: element.position };
  scope.report.addUnlessFaulty(node, {
    does: `needs exactly one element under '${field.key.text}'`,
    remedy: "Keep one. Its members go under 'values' or 'entries'.",
  });
  return undefined;
}
