// The web's shapes say what a request may set, and pass over the rest. A round trip must lose nothing, so this
// keeps readonly fields, abstract classes and bytes, and reports what it cannot map.
import { targetOf } from '../../../conversion/target-of.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { exportedClassOf, isScalar, oneOf, typeKeys } from '../../../planning/data-types.js';
import { describeType } from '../../../reflection/describe-type.js';
import type { ExportReference } from '../../../reflection/export-reference.js';
import { isInstalled } from '../../../reflection/file-kinds.js';
import { cached } from '../../../reflection/lazy.js';
import type { Reflector } from '../../../reflection/reflector.js';
import type { ObjectType, Parameter, Type } from '../../../reflection/type.js';
import type { Declaration, Field, ObjectPart, Part } from '../declaration.js';
import { forbiddenCharacter, isElementName } from '../markup.js';
import { faultOf } from './check-fields.js';
import type { Mappings } from './mappings.js';
import { parametersOf, propertiesOf } from './properties.js';

/** Ends a generic type that grows for ever. */
const MAX_GROWTH = 8;
const MAX_DEPTH = 500;
const BYTES = /^(?:global#(?:Uint8Array|Buffer)|node:buffer#Buffer)$/;
const LEAVE_OUT = 'Declare another type, or leave it out with @XmlTransient or as="transient".';

/** Reads the declared types that a marshaller's classes lead to. */
export class PartReader {
  readonly classes: ExportReference[] = [];
  readonly #parts: Part[] = [];
  readonly #mappings: Mappings;
  readonly #reflector: Reflector;
  readonly #indexes = new Map<string, number | undefined>();
  readonly #keyOf = typeKeys();
  readonly #classIndexes = new Map<string | undefined, number>();
  /** The types that are being read. */
  readonly #trail: Type[] = [];
  /** These wait until all parts are complete. */
  readonly #checks: (() => void)[] = [];

  constructor(mappings: Mappings, reflector: Reflector) {
    this.#mappings = mappings;
    this.#reflector = reflector;
  }

  declare(): Declaration {
    const roots = new Map<string, number>();
    for (const { type, element } of this.#mappings.listed) {
      const index = this.#indexOf(type);
      const part = index === undefined ? undefined : this.#parts[index];
      if (part?.kind !== 'object') {
        this.#refuse(
          type.name,
          'has no fields to map',
          'Name a class or an interface of data.',
          element.position,
        );
        continue;
      }
      const key = `${part.namespace} ${part.name}`;
      if (roots.has(key))
        this.#refuse(
          type.name,
          `is the second with the root <${part.name}>`,
          'Rename or remove one.',
          element.position,
        );
      roots.set(key, index!);
    }
    for (const check of this.#checks) check();
    return { parts: this.#parts, roots: [...roots.values()] };
  }

  /** Undefined for what XML cannot hold. */
  #indexOf(type: Type): number | undefined {
    const key = this.#keyOf(type);
    if (this.#indexes.has(key)) return this.#indexes.get(key);
    if (this.#growsForEver(type)) return undefined;
    const index = this.#parts.push({ kind: 'any' }) - 1;
    this.#indexes.set(key, index);
    this.#trail.push(type);
    const part = this.#read(type);
    this.#trail.pop();
    if (part) this.#parts[index] = part;
    else this.#indexes.set(key, undefined);
    return part && index;
  }

  #growsForEver(type: Type): boolean {
    const id = type.kind === 'object' && type.id;
    const repeats = this.#trail.filter((each) => id && each.kind === 'object' && each.id === id);
    return repeats.length > MAX_GROWTH || this.#trail.length > MAX_DEPTH;
  }

  #indexesOf(types: readonly Type[]): number[] | undefined {
    const indexes = types.map((type) => this.#indexOf(type));
    return indexes.every((index) => index !== undefined) ? indexes : undefined;
  }

  #read(type: Type): Part | undefined {
    if (isText(type)) {
      const target = targetOf(type);
      return target.kind === 'any' ? { kind: 'any' } : { kind: 'scalar', target };
    }
    switch (type.kind) {
      case 'unknown':
      case 'nothing':
        return { kind: 'any' };
      case 'array':
      case 'set': {
        const element = this.#indexOf(type.element);
        return element === undefined ? undefined : { kind: type.kind, element };
      }
      case 'tuple': {
        const elements = this.#indexesOf(type.elements);
        return elements && { kind: 'tuple', elements };
      }
      case 'map':
      case 'record': {
        const pair = this.#indexesOf([type.kind === 'map' ? type.key : { kind: 'string' }, type.value]);
        return pair && { kind: type.kind, key: pair[0]!, value: pair[1]! };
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
      const part = this.#indexOf(oneOf(present));
      return part === undefined ? undefined : { kind: 'nullable', part };
    }
    const scalars = members.filter(isText);
    const others = members.filter((member) => !isText(member));
    const options = this.#indexesOf(scalars.length > 0 ? [oneOf(scalars), ...others] : others);
    return options && { kind: 'union', options };
  }

  #object(type: ObjectType): Part | undefined {
    if (BYTES.test(type.id ?? '')) return { kind: 'bytes' };
    // In `Date & Brand` the brand exists for the compiler only.
    const branded = type.intersection && type.supertypes.find(isText);
    if (branded) return this.#read(branded);
    if (targetOf(type).kind === 'any') return { kind: 'any' };
    if (type.call || (isForeign(type) && !this.#mappings.elementOf(type))) return undefined;
    if (type.isClass) return this.#instance(type);
    if (type.open && type.members.size === 0) return { kind: 'any' };
    return { kind: 'object', ...this.#namesOf(type), fields: this.#fieldsOf(type, []) };
  }

  #instance(type: ObjectType): Part {
    const [declared, reference] = exportedClassOf(type, this.#reflector) ?? [];
    if (!declared || !reference) {
      this.#refuse(type.name, 'its module does not export', 'Export the class.', type.position);
      return { kind: 'any' };
    }
    this.#mappings.checkHiddenMembers(type);
    return {
      kind: 'object',
      ...this.#namesOf(type),
      class: cached(this.#classIndexes, type.id, () => this.classes.push(reference) - 1),
      abstract: declared.abstract || undefined,
      fields: this.#fieldsOf(type, declared.abstract ? [] : parametersOf(declared)),
    };
  }

  #namesOf(type: ObjectType): Pick<ObjectPart, 'name' | 'namespace'> {
    const names = this.#mappings.namesOf(type);
    const position = this.#mappings.elementOf(type)?.position ?? type.position;
    if (!isElementName(names.name) || forbiddenCharacter(names.namespace ?? ''))
      this.#refuse(
        type.name,
        `would have the root <${names.name}>`,
        'Give it a name that XML allows, with no prefix.',
        position,
      );
    return names;
  }

  #fieldsOf(type: ObjectType, parameters: readonly Parameter[]): Field[] {
    const properties = propertiesOf(type, parameters);
    this.#checkNames(
      type,
      properties.map(({ name }) => name),
      parameters,
    );
    const fields: Field[] = [];
    for (const { type: declared, isPublic, position, ...property } of properties) {
      const { name, getter = '', setter = '' } = property;
      const mapping = this.#mappings.fieldOf(type, name, [name, getter, setter]);
      const { as = 'element', name: xmlName = name, namespace, wrapper } = mapping ?? {};
      if (as === 'transient' || !(isPublic || mapping)) continue;
      const refuse = (cause: string, remedy: string): void =>
        this.#refuse(`${type.name}.${name}`, cause, remedy, mapping?.position ?? position);
      const part = this.#indexOf(declared);
      if (part === undefined) {
        refuse(`has the type ${describeType(declared)}`, LEAVE_OUT);
        continue;
      }
      const field: Field = { ...property, part, as, xmlName, namespace, wrapper };
      const index = fields.push(field) - 1;
      this.#checks.push(() => {
        const fault = faultOf(field, fields.slice(0, index), this.#parts);
        if (fault) refuse(...fault);
      });
    }
    return fields;
  }

  #checkNames(type: ObjectType, names: readonly string[], parameters: readonly Parameter[]): void {
    for (const { text, position } of this.#mappings
      .writtenFields(type)
      .filter((each) => !names.includes(each.text)))
      this.#mappings.report({
        code: 'unknown-property',
        message: `maps '${text}', which is no field of ${type.name} that can be read and set`,
        remedy: didYouMean(text, names, 'Correct the name, or remove it.'),
        position,
      });
    const stray = parameters.find(({ name = '', optional }) => !optional && !names.includes(name));
    if (stray)
      this.#refuse(
        type.name,
        `has a constructor that needs ${stray.name ? `'${stray.name}'` : 'an object'}, and no such field`,
        'Name each parameter after a field or a getter, or make it optional.',
        type.position,
      );
  }

  #refuse(
    subject: string,
    cause: string,
    remedy: string,
    position: Position = this.#mappings.position,
  ): void {
    this.#mappings.report({
      code: 'invalid-value',
      message: `cannot map ${subject}, which ${cause}`,
      remedy,
      position,
    });
  }
}

function isText(type: Type): boolean {
  return type.kind === 'union' ? type.members.every(isText) : isScalar(type);
}

/** A type of JavaScript's or Node's, or one of a library's that is more than data. */
function isForeign(type: ObjectType): boolean {
  const { id = '', isClass, members } = type;
  const isData = !isClass && [...members.values()].every(({ kind }) => kind !== 'method');
  return /^(?:global#|node:)/.test(id) || ((isInstalled(id) || isOwnType(type)) && !isData);
}
