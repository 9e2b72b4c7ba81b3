import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { ancestorsOf, findMethod, signaturesOf } from '../../../planning/members.js';
import { BEAN_POST_PROCESSING, FACTORY_POST_PROCESSING } from '../../../planning/role-methods.js';
import type { Member, ObjectType, Type } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { classReference } from '../../context/decorator-reader.js';
import type { Shape } from '../../web/binding/shape.js';
import { wordsIn } from '../../web/planning/settings.js';
import { shapeOf } from '../../web/planning/shapes.js';
import type { Contract, RemoteErrorClass, RemoteMethod, RemoteValue } from '../remoting/contract.js';
import { obstacleIn } from './obstacles.js';

/** JavaScript calls these unasked, or planning gives a bean a role for having them. */
const RESERVED: readonly string[] = [
  'then',
  'toJSON',
  'getObjectType',
  'onApplicationEvent',
  'doFilter',
  'resolveViewName',
  ...BEAN_POST_PROCESSING,
  ...FACTORY_POST_PROCESSING,
];
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** What every error has. Its stack and its cause stay at home. */
const ERROR_MEMBERS: readonly string[] = ['name', 'message', 'stack', 'cause'];
const ANY: Shape = [{ kind: 'any' }];

export interface ReadContract {
  readonly contract: Contract;
  /** The reference to the interface. */
  readonly reference: Word;
  readonly classes: readonly Word[];
}

/** Reads the `interface` and `errors` of an exporter or a proxy, and reports what cannot travel. */
export class ContractReader {
  readonly #element: NamespaceElement;
  readonly #site: ModuleSite;
  readonly #classes: Word[] = [];

  constructor(element: NamespaceElement, site: ModuleSite) {
    this.#element = element;
    this.#site = site;
  }

  read(): ReadContract | undefined {
    const reference = this.#attribute('interface')!;
    const type = this.#typeOf(reference, 'interface');
    if (!type) return undefined;
    const members = [...type.members.values()].filter((member) => isOffered(member, type));
    if (members.length === 0)
      this.#refuse(`${type.name} has no methods to call`, 'Name an interface with async methods.', reference);
    const methods = members.flatMap((member) => this.#method(member, type) ?? []);
    const errors = wordsIn(this.#attribute('errors')).flatMap((word) => this.#error(word) ?? []);
    return { contract: { name: type.name, methods, errors }, reference, classes: this.#classes };
  }

  #attribute(name: string): Word | undefined {
    const word = this.#element.attributes.get(name);
    return word && { ...word, text: this.#site.resolve(word, `the ${name}`) };
  }

  #typeOf(reference: Word, what: string): ObjectType | undefined {
    const type = this.#site.reflector.resolveType(reference.text, directoryOf(reference.position));
    if (type?.kind === 'object') return type;
    const remedy = `Name an exported ${what}, as in ./accounts.ts#${what === 'interface' ? 'Accounts' : 'NoFundsError'}.`;
    return this.#refuse(`'${reference.text}' is no ${what} that source shows`, remedy, reference);
  }

  #method(member: Member, owner: ObjectType): RemoteMethod | undefined {
    const { name } = member;
    const title = `${owner.name}.${name}()`;
    if (!findMethod(owner, name)) {
      const remedy = 'Declare an async method that gives its value.';
      return this.#refuse(`${owner.name}.${name} is no method, so it cannot be called`, remedy, member);
    }
    if (RESERVED.includes(name) || name in Object.prototype || !IDENTIFIER.test(name))
      return this.#refuse(`${title} has a name that a remote method cannot have`, 'Rename it.', member);
    const [signature, overload] = signaturesOf(member.type);
    if (!signature || overload) {
      const remedy = 'Declare it once, with optional parameters or unions.';
      return this.#refuse(`${title} does not have exactly one signature`, remedy, member);
    }
    const { returns, strict } = signature;
    if (returns.kind !== 'promise') {
      const remedy = 'Declare that it returns a Promise.';
      return this.#refuse(`${title} is not async, and a remote call must be awaited`, remedy, member);
    }

    const parameters = signature.parameters.map((parameter, index): RemoteValue => {
      const { name: label = String(index), type, optional, rest } = parameter;
      const shape = this.#shape(type, `the parameter '${label}' of ${title}`, member);
      return { name: label, shape, ...((optional || !strict) && { optional: true }), ...(rest && { rest }) };
    });
    if (returns.value.kind === 'nothing') return { name, parameters };
    return { name, parameters, result: this.#shape(returns.value, `the result of ${title}`, member) };
  }

  #error(reference: Word): RemoteErrorClass | undefined {
    const type = this.#typeOf(reference, 'error class');
    if (!type) return undefined;
    if (
      !type.isClass ||
      !ancestorsOf(type)
        .slice(1)
        .some(({ name }) => name.endsWith('Error'))
    )
      return this.#refuse(`${type.name} is no error class`, 'Let it extend Error.', reference);
    const fields = [...type.members.values()]
      .filter((member) => member.public && member.kind === 'field' && isNamed(member, type))
      .filter(({ name }) => !ERROR_MEMBERS.includes(name) && !findMethod(type, name))
      .map((field) => ({
        name: field.name,
        shape: this.#shape(field.type, `${type.name}.${field.name}`, field),
      }));
    return { name: type.name, class: this.#classIndex(reference), fields };
  }

  #shape(type: Type, title: string, place: Member): Shape {
    const { reflector } = this.#site;
    const obstacle = obstacleIn(type, reflector);
    if (obstacle) return this.#refuse(`${title} ${obstacle.message}`, obstacle.remedy, place) ?? ANY;
    const { position } = this.#element;
    return withAbsences(
      shapeOf(type, (found) => this.#classIndex(classReference(found, position)), reflector),
    );
  }

  #classIndex(reference: Word): number {
    const index = this.#classes.findIndex(({ text }) => text === reference.text);
    return index < 0 ? this.#classes.push(reference) - 1 : index;
  }

  #refuse(message: string, remedy: string, place: { readonly position?: Position }): undefined {
    const position = place.position ?? this.#element.position;
    this.#site.problems.add({ code: 'invalid-remoting', message, remedy, position });
    return undefined;
  }
}

/** JavaScript has no `private`, and says so with an underscore. */
function isNamed({ name }: Member, owner: ObjectType): boolean {
  return !name.startsWith('[') && !(owner.open && name.startsWith('_'));
}

/** A class that serves as the interface offers its public methods alone. */
function isOffered(member: Member, owner: ObjectType): boolean {
  if (!member.public || !isNamed(member, owner)) return false;
  return (
    !owner.isClass || (findMethod(owner, member.name) !== undefined && !(member.name in Object.prototype))
  );
}

/** JSON leaves out a field that is undefined, so one that may be so may be missing. */
function withAbsences(shape: Shape): Shape {
  const mayBeUndefined = (index: number): boolean => ['nullable', 'any'].includes(shape[index]!.kind);
  return shape.map((part) => {
    if (part.kind !== 'object') return part;
    const fields = part.fields.map((field) =>
      mayBeUndefined(field.part) ? { ...field, optional: true } : field,
    );
    return { ...part, fields };
  });
}
