import { capitalised } from '../../../definitions/letter-case.js';
import { findMethod } from '../../../planning/members.js';
import { describeType } from '../../../reflection/describe-type.js';
import type { Reflector } from '../../../reflection/reflector.js';
import type { Member, ObjectType, Type } from '../../../reflection/type.js';
import type { ObjectPart, Part } from '../../web/binding/shape.js';
import { ShapeError, shapeOf } from '../../web/planning/shapes.js';

/** Why a value would not arrive as it was sent. The message follows its name. */
export interface Obstacle {
  readonly message: string;
  readonly remedy: string;
}

const PLAIN_DATA = 'Use plain data: text, numbers, dates, collections, and interfaces or classes of these.';
/** A generic type may grow for ever. */
const MAX_DEPTH = 8;
/** What JSON has a form of its own for. The other scalars travel as text. */
const NATIVE: readonly string[] = ['string', 'number', 'boolean', 'enum'];

/** A shape leaves out the fields that a request cannot set, which a remote call would silently lose. */
export function obstacleIn(whole: Type, reflector: Reflector): Obstacle | undefined {
  const seen = new Set<unknown>();

  function search(type: Type, path: readonly string[]): Obstacle | undefined {
    const key = type.kind === 'object' && type.id && type.typeArguments.length === 0 ? type.id : type;
    if (seen.has(key) || path.length > MAX_DEPTH) return undefined;
    seen.add(key);
    const obstacle = (reason: string, remedy: string = PLAIN_DATA): Obstacle => ({
      message: `${path.length > 0 ? `has in ${path.join('.')}` : 'has'} the type ${describeType(type)}, ${reason}`,
      remedy,
    });

    const part = partOf(type, reflector);
    if (!part || part.kind === 'file' || (part.kind === 'any' && isBuiltIn(type)))
      return obstacle('which cannot travel as JSON');
    if (type.kind === 'union' && isAmbiguous(type.members, reflector))
      return obstacle('whose members look alike in JSON', 'Declare one of them, or a union with a tag.');
    if (type.kind !== 'object') return firstOf(typesIn(type), (inner) => search(inner, path));
    if (part.kind !== 'object') return undefined;

    const members = [...type.members.values()].filter((member) => member.public && isCarried(member, type));
    const inner = firstOf(members, (member) => search(member.type, [...path, member.name]));
    const lost = inner ? undefined : lostField(type, part, members);
    if (lost === undefined) return inner;
    const remedy =
      'Make it a public field that is writable or that the constructor takes, or declare an interface.';
    return obstacle(`whose '${lost}' would be lost on the way`, remedy);
  }
  return search(whole, []);
}

function partOf(type: Type, reflector: Reflector): Part | undefined {
  try {
    return shapeOf(type, () => 0, reflector)[0];
  } catch (error) {
    if (error instanceof ShapeError) return undefined;
    throw error;
  }
}

/** Such as `Uint8Array` and `Readable`, of which source shows only the name. */
function isBuiltIn(type: Type): boolean {
  return type.kind === 'object' && /^(?:global#(?!Object$)|node:)/.test(type.id ?? '');
}

function typesIn(type: Type): readonly Type[] {
  if (type.kind === 'array' || type.kind === 'set') return [type.element];
  if (type.kind === 'map' || type.kind === 'record') return [type.value];
  if (type.kind === 'tuple') return type.elements;
  return type.kind === 'union' ? type.members : [];
}

function isAmbiguous(members: readonly Type[], reflector: Reflector): boolean {
  const kindOf = (type: Type): string => (type.kind === 'literal' ? typeof type.value : type.kind);
  const scalars = members.filter((member) => partOf(member, reflector)?.kind === 'scalar');
  const kinds = new Set(scalars.map((type) => (type.kind === 'object' ? type.name : kindOf(type))));
  if (kinds.size > 1 && [...kinds].some((kind) => !NATIVE.includes(kind))) return true;
  const has = (kind: string): boolean => members.some((member) => member.kind === kind);
  return (has('array') && has('set')) || (has('map') && has('record'));
}

/** A class brings its own methods and getters. */
function isCarried({ kind, name, type }: Member, owner: ObjectType): boolean {
  if (name.startsWith('[') || (owner.open && name.startsWith('_'))) return false;
  return !owner.isClass || (kind === 'field' && type.kind !== 'function');
}

/** One that the other side cannot set, or that a constructor takes and this side cannot read. */
function lostField(type: ObjectType, { fields }: ObjectPart, members: readonly Member[]): string | undefined {
  const unset = members.find(
    (member) => member.type.kind !== 'literal' && !fields.some(({ name }) => name === member.name),
  );
  const unread = fields.find(
    ({ name, setter, parameter }) =>
      parameter !== undefined &&
      !type.members.has(name) &&
      !(setter && findMethod(type, `get${capitalised(name)}`)),
  );
  return (unset ?? unread)?.name;
}

function firstOf<Item>(
  items: readonly Item[],
  find: (item: Item) => Obstacle | undefined,
): Obstacle | undefined {
  return items.reduce<Obstacle | undefined>((found, item) => found ?? find(item), undefined);
}
