import { withoutNothing } from '../../reflection/relations.js';
import type { ObjectType, Type } from '../../reflection/type.js';
import { ownFile } from '../../resources/own-files.js';
import { IN_CODE } from '../../diagnostics/position.js';
import { findMethod, returnTypeOf, signaturesOf } from '../members.js';
import type { ValuePlan } from '../plan.js';

const PROVIDER_MEMBERS = new Set([
  'getObject',
  'getObjectAsync',
  'getIfAvailable',
  'getIfUnique',
  '[Symbol.iterator]',
]);
const RESOURCE_MEMBERS =
  /^(?:exists|contentLength|lastModified|createRelative|get(?:File|Filename|URL|InputStream|ContentAs\w+))$/;

const CONTEXT: ValuePlan = { kind: 'container', part: 'context' };
const FACTORY: ValuePlan = { kind: 'container', part: 'factory' };
const PARTS = new Map<string, ValuePlan>([
  ['ApplicationContext', CONTEXT],
  ['ApplicationEventPublisher', CONTEXT],
  ['MessageSource', CONTEXT],
  ['ResourceLoader', CONTEXT],
  ['BeanFactory', FACTORY],
  ['DefaultListableBeanFactory', FACTORY],
  ['Environment', { kind: 'ref', name: 'environment', position: IN_CODE }],
]);

export function isOwnType(type: ObjectType): boolean {
  return type.id?.startsWith(ownFile('dist/')) ?? false;
}

/** The part of the container that autowiring gives for one of our own types. */
export function containerPartFor(type: Type): ValuePlan | undefined {
  return type.kind === 'object' && isOwnType(type) ? PARTS.get(type.name) : undefined;
}

/** `T` of `ObjectProvider<T>`. Users may declare the part of it that they need, and so import nothing. */
export function providedType(declared: Type): Type | undefined {
  const type = withoutNothing(declared);
  if (type.kind !== 'object' || type.isClass || type.members.size === 0) return undefined;
  if (![...type.members.keys()].every((name) => PROVIDER_MEMBERS.has(name))) return undefined;
  const getter = [...PROVIDER_MEMBERS].slice(0, -1).flatMap((name) => findMethod(type, name) ?? [])[0];
  return getter && returnTypeOf(signaturesOf(getter.type), 0);
}

export function isResource(type: Type): boolean {
  if (type.kind !== 'object' || type.isClass || type.name !== 'Resource' || type.members.size === 0)
    return false;
  return [...type.members.keys()].every((name) => RESOURCE_MEMBERS.test(name));
}
