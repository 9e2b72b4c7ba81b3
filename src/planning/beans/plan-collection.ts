import { targetOf } from '../../conversion/target-of.js';
import type { Entry, MappingValue, SequenceValue, Value } from '../../definitions/value.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { describeType, withoutNothing } from '../../reflection/relations.js';
import { type ObjectType, type Type, UNKNOWN } from '../../reflection/type.js';
import { orNothing } from '../members.js';
import type { ValuePlan } from '../plan.js';
import { isExpression } from './plan-expression.js';
import { NOTHING, convertedLater, planValue } from './plan-value.js';
import { type Destination, type Subject, destination } from './subject.js';

const STRING: Type = { kind: 'string' };

/** The declared type, not the element, decides between an array and a set. */
export function planSequence(
  value: SequenceValue,
  declared: Type,
  to: Destination,
  subject: Subject,
): ValuePlan {
  const written = value.kind === 'set' ? 'set' : 'array';
  const type = optionsOf(declared, [written, 'array', 'tuple', 'set'])[0];
  if (!type && refuses(declared)) return reportMisfit(value, declared, to, subject);

  const element = { ...to, what: `an element of ${to.what}`, name: undefined };
  const typeAt = (index: number): Type =>
    type && 'element' in type
      ? type.element
      : type?.kind === 'tuple'
        ? (type.elements[index] ?? UNKNOWN)
        : UNKNOWN;
  const items = (value.kind === 'set' ? distinct(value.items) : value.items).map((item, index) =>
    planMember(item, typeAt(index), element, subject),
  );
  const plan: ValuePlan = { kind: type ? (type.kind === 'set' ? 'set' : 'array') : written, items };
  // Texts that are known only later may turn out to be equal.
  const mayRepeat = value.kind === 'set' && plan.kind === 'array' && value.items.some(isKnownLater);
  if (mayRepeat && type) return convertedLater({ kind: 'set', items }, type, to.what, value.position);
  const isCount = type?.kind === 'tuple' && type.elements.length !== items.length;
  return isCount ? convertedLater(plan, type, to.what, value.position) : plan;
}

/** Likewise between a Map and a plain object. */
export function planMapping(
  value: MappingValue,
  declared: Type,
  to: Destination,
  subject: Subject,
): ValuePlan {
  const options = optionsOf(
    declared,
    value.kind === 'map' ? ['map', 'record', 'object'] : ['record', 'object', 'map'],
  );
  const type = options.find((option) => option.kind !== 'object' || suits(value, option)) ?? options[0];
  if (!type && refuses(declared)) return reportMisfit(value, declared, to, subject);
  // An object type without members of its own tells nothing, not even that a Map is unwelcome.
  const fields = type?.kind === 'object' && type.members.size > 0 ? type : undefined;
  const isMap = type?.kind === 'map' || (value.kind === 'map' && !fields && type?.kind !== 'record');
  if (fields) checkFields(value, fields, options.length > 1, to, subject);

  const entries = value.entries.map(({ key, value: item }) => {
    const name = keyText(key);
    const member = name === undefined ? undefined : fields?.members.get(name);
    const keyType = type?.kind === 'map' ? type.key : isMap ? UNKNOWN : STRING;
    const fieldType = member && (member.optional ? orNothing(member.type) : member.type);
    const valueType = fieldType ?? (type?.kind === 'map' || type?.kind === 'record' ? type.value : UNKNOWN);
    const place = destination(`${name === undefined ? 'a value' : `'${name}'`} in ${to.what}`, name, to);
    return [
      planValue(key, keyType, { what: `a key of ${to.what}`, secret: false, moot: true }, subject),
      planMember(
        value.kind === 'props' ? asString(item) : item,
        valueType,
        { ...place, moot: to.moot || value.kind === 'props' || (fields?.open === false && !member) },
        subject,
      ),
    ] as const;
  });
  return { kind: isMap ? 'map' : 'object', entries };
}

/** Whether the keys of a mapping are right for some object type that a place takes. */
export function suitsByKeys(value: MappingValue, declared: Type): boolean {
  const options = optionsOf(declared, ['object', 'record', 'map']);
  return options.some((option) => option.kind !== 'object' || suits(value, option));
}

/** Any collection may hold null, whatever its element type. */
function planMember(value: Value, type: Type, to: Destination, subject: Subject): ValuePlan {
  return planValue(value, value.kind === 'null' ? UNKNOWN : type, to, subject);
}

/** The values of `props` are text in YAML too. */
function asString(value: Value): Value {
  return value.kind === 'text' && value.scalar !== undefined ? { ...value, scalar: undefined } : value;
}

/** The members of a type that are of the given kinds, in the order of the kinds. */
function optionsOf(declared: Type, kinds: readonly Type['kind'][]): Type[] {
  const type = withoutNothing(declared);
  const members = type.kind === 'union' ? type.members : [type];
  const isShape = (member: Type): boolean => member.kind !== 'object' || targetOf(member).kind === 'object';
  return [
    ...new Set(kinds.flatMap((kind) => members.filter((member) => member.kind === kind && isShape(member)))),
  ];
}

/** Whether a type surely takes no collection other than those of its own kind. */
function refuses(declared: Type): boolean {
  const type = withoutNothing(declared);
  if (type.kind === 'union') return type.members.every(refuses);
  return type.kind === 'object'
    ? type.isClass && !type.open
    : type.kind !== 'unknown' && type.kind !== 'promise';
}

function suits({ entries }: MappingValue, type: ObjectType): boolean {
  return unknownKeys(entries, type).length === 0 && missingKeys(entries, type).length === 0;
}

function unknownKeys(entries: readonly Entry[], type: ObjectType): Value[] {
  if (type.open || type.members.size === 0) return [];
  return entries
    .map(({ key }) => key)
    .filter((key) => keyText(key) !== undefined && !type.members.has(keyText(key)!));
}

function missingKeys(entries: readonly Entry[], type: ObjectType): string[] {
  const keys = new Set(entries.map(({ key }) => keyText(key)));
  if (keys.has(undefined)) return [];
  return [...type.members.values()]
    .filter((member) => member.public && !member.optional && !keys.has(member.name))
    .map(({ name }) => name);
}

function checkFields(
  value: MappingValue,
  type: ObjectType,
  isOneOfSeveral: boolean,
  to: Destination,
  subject: Subject,
): void {
  // An object may mix the keys of several members of a union.
  if (isOneOfSeveral) return;
  const unknown = unknownKeys(value.entries, type);
  for (const key of unknown) {
    subject.report({
      code: 'unknown-property',
      message: `sets '${keyText(key)}' in ${to.what}, which ${describeType(type)} lacks`,
      remedy: didYouMean(keyText(key)!, type.members.keys(), `It has ${listOf(type.members.keys())}.`),
      position: key.position,
    });
  }
  const missing = missingKeys(value.entries, type);
  if (missing.length === 0 || unknown.length > 0) return;
  subject.report({
    code: 'type-mismatch',
    message: `gives ${to.what} an object that lacks ${listOf(missing)} of ${describeType(type)}`,
    remedy: `Add ${listOf(missing)}.`,
    position: value.position,
  });
}

function keyText(key: Value): string | undefined {
  return key.kind === 'text' && !isExpression(key) && !key.resolved?.deferred ? key.text : undefined;
}

function isKnownLater(value: Value): boolean {
  return ('resolved' in value && value.resolved?.deferred) || (value.kind === 'text' && isExpression(value));
}

/** A set keeps the first of equal texts or references, even where it becomes an array. */
function distinct(items: readonly Value[]): Value[] {
  const keyOf = (item: Value): unknown => {
    if (item.kind === 'text') return `text ${item.type?.text} ${item.text}`;
    return item.kind === 'ref' ? `ref ${item.toParent} ${item.name}` : item.kind === 'null' ? 'null' : item;
  };
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

function reportMisfit(
  { kind, position }: Value,
  declared: Type,
  to: Destination,
  subject: Subject,
): ValuePlan {
  const wanted = describeType(withoutNothing(declared));
  const message = `gives ${to.what} ${kind === 'props' ? kind : `${/^[ao]/.test(kind) ? 'an' : 'a'} ${kind}`}, but it takes ${wanted}`;
  subject.report({ code: 'invalid-value', message, remedy: `Give it a value of type ${wanted}.`, position });
  return NOTHING;
}
