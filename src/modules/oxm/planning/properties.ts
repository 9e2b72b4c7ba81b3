import { leadsToPrototype } from '../../../conversion/property-path.js';
import { decapitalised } from '../../../definitions/letter-case.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ClassType, Member, ObjectType, Parameter, Type } from '../../../reflection/type.js';
import type { Field } from '../declaration.js';

/** Something of an object that can be both read and set. */
export interface Property extends Pick<Field, 'name' | 'optional' | 'parameter' | 'getter' | 'setter'> {
  readonly type: Type;
  /** Whether it is mapped without being asked for. */
  readonly isPublic: boolean;
  readonly position: Position | undefined;
}

/** In the order of the source: fields, accessors, and pairs such as `getName` and `setName`. */
export function propertiesOf(type: ObjectType, parameters: readonly Parameter[]): Property[] {
  const names = new Set([...type.members.values()].map(propertyName));
  return [...names].flatMap((name) => (name && propertyOf(type, name, parameters)) || []);
}

/** Of several overloads, the one that asks for least. JavaScript does not tell what may be left out. */
export function parametersOf({ constructors }: ClassType): readonly Parameter[] {
  const lists = constructors.map(({ parameters, strict }) =>
    parameters.filter(({ rest }) => !rest).map((each) => (strict ? each : { ...each, optional: true })),
  );
  return lists.toSorted((a, b) => a.length - b.length)[0] ?? [];
}

function propertyName({ name, kind, type }: Member): string | undefined {
  if (kind === 'method') return decapitalised(/^(?:get|is)(\p{Lu}.*)$/u.exec(name)?.[1] ?? '');
  return type.kind === 'function' || name.startsWith('[') || leadsToPrototype(name) ? undefined : name;
}

function propertyOf(owner: ObjectType, name: string, parameters: readonly Parameter[]): Property | undefined {
  const suffix = name[0]!.toUpperCase() + name.slice(1);
  const member = owner.members.get(name);
  const data = member?.kind === 'method' ? undefined : member;
  const getter = methodOf(owner, `get${suffix}`, 0) ?? methodOf(owner, `is${suffix}`, 0);
  const setter = methodOf(owner, `set${suffix}`, 1);
  const index = parameters.findIndex((each) => each.name === name);
  const parameter = parameters[index];
  const isAssignable = data !== undefined && (data.kind === 'field' || data.writable);
  if (!(data ?? getter) || !(isAssignable || setter || parameter) || leadsToPrototype(name)) return undefined;

  // JavaScript has no `private`, and says so with an underscore.
  const isOpen = data?.public === true && !(owner.open && name.startsWith('_'));
  const types = [data?.type, setter?.parameter, parameter?.type];
  return {
    name,
    type: types.find((type) => type && type.kind !== 'unknown') ?? { kind: 'unknown' },
    optional: (parameter?.optional ?? data?.optional) || undefined,
    parameter: parameter && index,
    getter: isOpen ? undefined : getter?.name,
    setter: setter?.name,
    isPublic:
      isOpen ||
      (getter !== undefined && (setter ?? parameter) !== undefined) ||
      parameter?.optional === false,
    position: (data ?? owner.members.get(getter!.name))!.position,
  };
}

function methodOf(
  { members }: ObjectType,
  name: string,
  count: number,
): { name: string; parameter?: Type } | undefined {
  const member = members.get(name);
  if (member?.kind !== 'method' || !member.public || member.type.kind !== 'function') return undefined;
  const signature = member.type.signatures.find(({ parameters }) => parameters.length === count);
  return signature && { name, parameter: signature.parameters[0]?.type };
}
