import { ConversionError, convert } from '../../conversion/convert.js';
import { type PathStep, PropertyPathError, parsePropertyPath } from '../../conversion/property-path.js';
import { targetOf } from '../../conversion/target-of.js';
import type { Property } from '../../definitions/bean-definition.js';
import { capitalised } from '../../definitions/letter-case.js';
import type { Word } from '../../definitions/value.js';
import { closest, didYouMean, listOf } from '../../diagnostics/suggest.js';
import { describeType, withoutNothing } from '../../reflection/relations.js';
import { type Type, UNKNOWN } from '../../reflection/type.js';
import type { Maker, Typed } from '../bean-types.js';
import { isClosed, memberOf, readableTypeOf, writableOf, writablesOf } from '../members.js';
import type { PropertyPlan } from '../plan.js';
import { autowireProperties } from './autowire-properties.js';
import { boundProperties, warnOfUnbound } from './bound-properties.js';
import { planInjection } from './plan-decorated.js';
import { planValue } from './plan-value.js';
import { type Subject, destination } from './subject.js';

export function planProperties(maker: Maker, subject: Subject): PropertyPlan[] | undefined {
  const { properties, bindPrefix, autodetect } = subject.definition;
  const takesNothing = autodetect && maker.signatures.every((signature) => signature.parameters.length === 0);
  const autowire = takesNothing ? 'byType' : subject.definition.autowire;
  if (properties.length === 0 && !bindPrefix && (autowire === 'no' || autowire === 'constructor'))
    return undefined;
  warnOfUnbound(maker, subject);
  const given = [...boundProperties(maker, subject), ...properties];
  const plans = given.flatMap(
    (property) => (property.member ? planInjection : planProperty)(property, maker, subject) ?? [],
  );
  return [
    ...plans,
    ...autowireProperties(autowire, maker, new Set(given.map(({ name }) => name.text)), subject),
  ];
}

function planProperty({ name, value }: Property, maker: Maker, subject: Subject): PropertyPlan | undefined {
  let path: PathStep[];
  try {
    path = parsePropertyPath(name.text);
  } catch (error) {
    if (!(error instanceof PropertyPathError)) throw error;
    const message = `cannot set '${name.text}': ${error.reason}`;
    subject.report({ code: 'unknown-property', message, remedy: error.remedy, position: name.position });
    return undefined;
  }

  let current: Typed | undefined = maker;
  for (const [index, step] of path.entries()) {
    const isLast = index === path.length - 1;
    const owner: Type = withoutNothing(current.type);
    if (step.kind === 'index') path[index] = withConvertedKey(step, owner, name, subject);
    const type: Type | undefined =
      step.kind === 'index'
        ? elementTypeOf(owner, step.key)
        : propertyTypeOf({ ...current, type: owner }, step.name, isLast, name, subject);
    current = type && { type, exact: false };
    if (!current) break;
  }
  const to = {
    ...destination(`property '${name.text}'`, name.text),
    moot: !current || maker.kind === 'invalid',
  };
  return {
    name: name.text,
    path,
    value: planValue(value, current?.type ?? UNKNOWN, to, subject),
    position: name.position,
  };
}

/** Undefined once the property is reported as a mistake. */
function propertyTypeOf(
  owner: Typed,
  name: string,
  isWritten: boolean,
  whole: Word,
  subject: Subject,
): Type | undefined {
  const { type } = owner;
  if (type.kind === 'record' || type.kind === 'map') return type.value;
  const found = isWritten ? writableOf(type, name)?.type : readableTypeOf(type, name);
  if (found) return found;

  const member = memberOf(type, name);
  const names = writablesOf(type).map((writable) => writable.name);
  const place = { code: 'unknown-property', position: whole.position } as const;
  if (member) {
    const why = !member.public ? 'private' : member.kind === 'method' ? 'a method' : 'read-only';
    const remedy = `Add set${capitalised(name)}(value), or pass it as a constructor-arg.`;
    subject.report({
      ...place,
      message: `sets '${whole.text}', but '${name}' of ${describeType(type)} is ${why}`,
      remedy,
    });
    return undefined;
  }
  const message = `sets '${whole.text}', ${whole.text === name ? 'which' : `but '${name}' is what`} ${describeType(type)} lacks`;
  if (isClosed(owner)) {
    const otherwise = names.length > 0 ? `It has ${listOf(names)}.` : 'It has no property that can be set.';
    subject.report({ ...place, message, remedy: didYouMean(name, names, otherwise) });
    return undefined;
  }
  // JavaScript lets any property be added, so only a near miss is worth a word.
  const near = closest(name, names);
  if (near) subject.report({ ...place, severity: 'warning', message, remedy: `Did you mean '${near}'?` });
  return UNKNOWN;
}

function elementTypeOf(owner: Type, key: string): Type {
  switch (owner.kind) {
    case 'array':
      return owner.element;
    case 'tuple':
      return owner.elements[Number(key)] ?? UNKNOWN;
    case 'map':
    case 'record':
      return owner.value;
    default:
      return memberOf(owner, key)?.type ?? UNKNOWN;
  }
}

function withConvertedKey(
  step: PathStep & { kind: 'index' },
  owner: Type,
  whole: Word,
  subject: Subject,
): PathStep {
  try {
    if (owner.kind === 'array') convert(step.key, { kind: 'integer' });
    return owner.kind === 'map' ? { ...step, value: convert(step.key, targetOf(owner.key)) } : step;
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    const message = `sets '${whole.text}', whose key '${step.key}' is not ${error.expected}`;
    subject.report({ code: 'invalid-value', message, remedy: error.remedy, position: whole.position });
    return step;
  }
}
