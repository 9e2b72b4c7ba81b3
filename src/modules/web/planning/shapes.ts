import { leadsToPrototype } from '../../../conversion/property-path.js';
import { targetOf } from '../../../conversion/target-of.js';
import type { Target } from '../../../conversion/target.js';
import { decapitalised } from '../../../definitions/letter-case.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { exportedClassOf, isScalar, oneOf, typeKeys } from '../../../planning/data-types.js';
import { describeType } from '../../../reflection/describe-type.js';
import type { ExportReference } from '../../../reflection/export-reference.js';
import { isInstalled } from '../../../reflection/file-kinds.js';
import type { Reflector } from '../../../reflection/reflector.js';
import type { ClassType, Member, ObjectType, Parameter, Type } from '../../../reflection/type.js';
import type { Field, Part, Shape, UnionPart } from '../binding/shape.js';

/** A declared type cannot be bound. The message follows "its parameter 'x' ". */
export class ShapeError extends Error {
  override name = 'ShapeError';
  readonly remedy: string;

  constructor(message: string, remedy: string) {
    super(message);
    this.remedy = remedy;
  }
}

/** How often a generic type is followed into itself with other type arguments. */
const MAX_GROWTH = 4;
/** How deep types without a name are followed. */
const MAX_UNNAMED = 32;
const MAX_PARTS = 20_000;
const STRING: Target = { kind: 'string' };

/** What a request must become to suit a declared type. `classIndex` registers a class that is to be imported. */
export function shapeOf(
  type: Type,
  classIndex: (reference: ExportReference) => number,
  reflector: Reflector,
): Shape {
  const reader = new ShapeReader(classIndex, reflector);
  if (reader.indexOf(type) !== undefined) return reader.parts;
  throw new ShapeError(
    `has the type ${describeType(type)}, which cannot be made from a request`,
    'Declare an interface, or a class of your own that is not abstract and whose constructor takes named data.',
  );
}

class ShapeReader {
  readonly parts: Part[] = [];
  readonly #classIndex: (reference: ExportReference) => number;
  readonly #reflector: Reflector;
  readonly #indexes = new Map<string, number | undefined>();
  readonly #keyOf = typeKeys();
  /** The ids of the types that are being read, the outermost first. */
  readonly #trail: (string | undefined)[] = [];

  constructor(classIndex: (reference: ExportReference) => number, reflector: Reflector) {
    this.#classIndex = classIndex;
    this.#reflector = reflector;
  }

  /** Undefined for what cannot come from a request. */
  indexOf(type: Type): number | undefined {
    const key = this.#keyOf(type);
    if (this.#indexes.has(key)) return this.#indexes.get(key);
    if (this.parts.length >= MAX_PARTS)
      throw new ShapeError(
        `has a type of more than ${MAX_PARTS} parts`,
        'Declare a type with just the fields that a request may set.',
      );

    const index = this.parts.push({ kind: 'bottom' }) - 1;
    const id = type.kind === 'object' ? type.id : undefined;
    if (this.#growsForEver(id)) return index;
    this.#indexes.set(key, index);
    this.#trail.push(id);
    const part = this.#read(type);
    this.#trail.pop();
    if (part) {
      this.parts[index] = part;
      return index;
    }
    this.#indexes.set(key, undefined);
    if (index === this.parts.length - 1) this.parts.pop();
    return undefined;
  }

  #growsForEver(id: string | undefined): boolean {
    if (id !== undefined) return this.#trail.filter((each) => each === id).length > MAX_GROWTH;
    return this.#trail.length - this.#trail.findLastIndex((each) => each !== undefined) > MAX_UNNAMED;
  }

  #read(type: Type): Part | undefined {
    if (isScalar(type)) return scalarPart(type);
    switch (type.kind) {
      case 'unknown':
      case 'nothing':
        return { kind: 'any' };
      case 'array':
      case 'set': {
        const element = this.indexOf(type.element);
        return element === undefined ? undefined : { kind: type.kind, element };
      }
      case 'tuple': {
        const elements = type.elements.map((element) => this.indexOf(element));
        return elements.every((element) => element !== undefined) ? { kind: 'tuple', elements } : undefined;
      }
      case 'map':
      case 'record': {
        const value = this.indexOf(type.value);
        const key = type.kind === 'map' ? keyTarget(type.key) : STRING;
        return value === undefined || !key ? undefined : { kind: type.kind, key, value };
      }
      case 'union':
        return this.#union(type.members);
      case 'object':
        return this.#object(type);
      default:
        return undefined;
    }
  }

  #union(members: readonly Type[]): Part | undefined {
    const present = members.filter((member) => member.kind !== 'nothing');
    if (present.length < members.length) {
      const part = this.indexOf(oneOf(present));
      return part === undefined ? undefined : { kind: 'nullable', part };
    }
    const scalars = members.filter(isScalar);
    if (scalars.length === members.length) return scalarPart(oneOf(scalars));

    const others = members.filter((member) => !isScalar(member));
    const options = [...(scalars.length > 0 ? [oneOf(scalars)] : []), ...others].flatMap(
      (option) => this.indexOf(option) ?? [],
    );
    const tag = tagOf(others);
    return options.length === 0 ? undefined : { kind: 'union', options, ...(tag && { tag }) };
  }

  #object(type: ObjectType): Part | undefined {
    if (isOwnType(type) && type.name === 'MultipartFile') return { kind: 'file' };
    // In `Date & Brand` the brand exists for the compiler only.
    const branded = type.intersection && type.supertypes.find(isScalar);
    if (branded) return scalarPart(branded);
    if (targetOf(type).kind === 'any') return { kind: 'any' };
    if (isForeign(type) && !isMereData(type)) return undefined;
    if (type.isClass) return this.#instance(type);
    if (type.call) return undefined;
    if (type.open && type.members.size === 0) return { kind: 'any' };

    const members = namedMembers(type).filter((member) => member.kind === 'field' || member.writable);
    return { kind: 'object', fields: members.flatMap((member) => this.#field(member) ?? []) };
  }

  #instance(type: ObjectType): Part | undefined {
    const [declared, reference] = this.#classOf(type);
    if (declared.abstract) return undefined;
    const fields = new Map(this.#writableFields(type).map((field) => [field.name, field]));

    for (const [position, parameter] of parametersOf(declared).entries()) {
      const { name = '', optional } = parameter;
      const member = type.members.get(name);
      // `constructor(init?: Partial<Pet>)` would be a way round what is private or disallowed.
      if (optional && !member?.public && !fields.has(name)) continue;
      // Only the member knows the type arguments of a generic class.
      const taken = member && type.typeArguments.length > 0 ? member.type : parameter.type;
      const field = isFieldName(name) ? this.#field({ name, type: taken, optional }) : undefined;
      if (!field && !optional) return undefined;
      if (field)
        fields.set(name, { ...(fields.get(name) ?? { fixed: true }), ...field, parameter: position });
    }
    return { kind: 'object', fields: [...fields.values()], class: this.#classIndex(reference) };
  }

  /** A setter method comes after the field of its name, and so wins. */
  #writableFields(type: ObjectType): Field[] {
    const inherited = foreignMembers(type);
    // JavaScript has no `private`, and says so with an underscore.
    const members = namedMembers(type).filter(
      ({ name }) => !inherited.includes(name) && !(type.open && name.startsWith('_')),
    );
    return [
      ...members.filter((member) => member.writable).flatMap((member) => this.#field(member) ?? []),
      ...members.flatMap((member) => this.#setter(member) ?? []),
    ];
  }

  #setter({ name: setter, kind, type }: Member): Field | undefined {
    const name = decapitalised(/^set(\p{Lu}.*)$/u.exec(setter)?.[1] ?? '');
    if (kind !== 'method' || !isFieldName(name) || type.kind !== 'function') return undefined;
    const [first, ...others] = type.signatures[0]?.parameters ?? [];
    const field = first && others.every(({ optional }) => optional) && this.#field({ ...first, name });
    return field ? { ...field, setter } : undefined;
  }

  #field({ name, type, optional }: Pick<Member, 'name' | 'type' | 'optional'>): Field | undefined {
    const part = this.indexOf(type);
    return part === undefined ? undefined : { name, part, ...(optional && { optional }) };
  }

  #classOf(type: ObjectType): [ClassType, ExportReference] {
    const found = exportedClassOf(type, this.#reflector);
    if (found) return found;
    throw new ShapeError(
      `needs an instance of the class ${type.name}, which its module does not export`,
      'Export the class, or declare an interface.',
    );
  }
}

function scalarPart(type: Type): Part {
  const target = targetOf(type);
  return target.kind === 'any' ? { kind: 'any' } : { kind: 'scalar', target };
}

function keyTarget(key: Type): Target | undefined {
  if (key.kind === 'unknown') return STRING;
  return membersOf(key).every(isScalar) ? targetOf(key) : undefined;
}

function membersOf(type: Type): readonly Type[] {
  return type.kind === 'union' ? type.members : [type];
}

function tagOf(options: readonly Type[]): UnionPart['tag'] {
  if (options.length < 2 || !options.every((option) => option.kind === 'object')) return undefined;
  for (const name of options[0]!.members.keys()) {
    const members = options.map((option) => option.members.get(name));
    if (!members.every((member) => member?.optional === false)) continue;
    const values = members.flatMap((member) => membersOf(member!.type));
    if (values.every((value) => value.kind === 'literal')) return { name, target: targetOf(oneOf(values)) };
  }
  return undefined;
}

/** Whether a type is a library's, Node's or JavaScript's. */
function isForeign(type: ObjectType): boolean {
  const { id } = type;
  return id !== undefined && (isInstalled(id) || isOwnType(type) || /^(?:global#|node:)/.test(id));
}

function isMereData({ isClass, members }: ObjectType): boolean {
  return !isClass && members.size > 0 && [...members.values()].every(({ kind }) => kind !== 'method');
}

/** What a class has from the classes of libraries, such as an ORM's base entity. */
function foreignMembers(type: ObjectType): string[] {
  return type.supertypes
    .filter((base) => base.isClass)
    .flatMap((base) => (isForeign(base) ? [...base.members.keys()] : foreignMembers(base)));
}

function namedMembers(type: ObjectType): Member[] {
  return [...type.members.values()].filter((member) => member.public && isFieldName(member.name));
}

function isFieldName(name: string): boolean {
  return name !== '' && !name.startsWith('[') && !leadsToPrototype(name);
}

/** Of several overloads, the one that asks for least. JavaScript does not tell what may be left out. */
function parametersOf({ constructors }: ClassType): readonly Parameter[] {
  const lists = constructors.map(({ parameters, strict }) =>
    parameters
      .filter(({ rest }) => !rest)
      .map((each) => (strict || !each.name ? each : { ...each, optional: true })),
  );
  return lists.sort((a, b) => a.length - b.length)[0] ?? [];
}
