import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { findMethod, methodNames, signaturesOf, takes } from '../../../planning/members.js';
import { withoutNothing } from '../../../reflection/relations.js';
import type { ClassType, Member, ObjectType, Parameter, Type } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { classReference } from '../../context/decorator-reader.js';
import { QueryMistake, type Shape, checkPath, parseMethodName } from '../queries/method-name.js';
import { checkSignature } from '../queries/signature.js';
import { templateOf } from '../queries/sql-parameters.js';
import {
  type MethodDeclaration,
  type ParameterDeclaration,
  type Projection,
  type QuerySettings,
  type RepositoryDeclaration,
  isBaseMethod,
} from '../repositories/declaration.js';
import { shapeOfType } from './entity-shape.js';
import { isAbstract } from './method-syntax.js';
import { settingsOf } from './query-settings.js';
import { projectionOf, resultOfType } from './return-types.js';

/** Turns the declaration of one repository into plain data, and reports what is wrong with it. */
export class RepositoryReader {
  /** The classes that the declaration refers to by their places. */
  readonly classes: Word[] = [];
  readonly #type: ObjectType;
  readonly #bean: string;
  /** What class references are relative to. */
  readonly #origin: Position;
  readonly #site: ModuleSite;

  constructor(type: ObjectType, bean: string, origin: Position, site: ModuleSite) {
    this.#type = type;
    this.#bean = bean;
    this.#origin = origin;
    this.#site = site;
  }

  report(fault: string, remedy: string, member?: Member): void {
    const message = `${this.#type.name}${member ? `.${member.name}` : ''} ${fault}`;
    const position = member?.position ?? this.#type.position;
    this.#site.problems.add({ code: 'invalid-repository', message, remedy, position, bean: this.#bean });
  }

  read(
    entity: Type,
    abstractClass: Word | undefined,
    fragments: readonly ObjectType[],
    queries: ReadonlyMap<string, NamespaceElement>,
  ): RepositoryDeclaration {
    const { name } = this.#type;
    if (entity.kind !== 'object' || !entity.id) {
      this.report(
        'has an entity type that source does not name',
        'Give it a class or an interface with the name of the entity.',
      );
      return { name, entity: '', methods: [], fragments: [] };
    }
    const open = new Set(methodNames(this.#type));
    // Of two fragments that have a method, the nearer one counts.
    const implemented = fragments.map((fragment) =>
      methodNames(fragment).filter((each) => findMethod(fragment, each)!.public && open.delete(each)),
    );
    const methods = [...open].flatMap((each) => {
      const member = findMethod(this.#type, each)!;
      try {
        return this.#methodOf(member, entity, settingsOf(member, queries.get(`${name}.${each}`))) ?? [];
      } catch (error) {
        if (!(error instanceof QueryMistake)) throw error;
        this.report(error.message, error.remedy, member);
        return [];
      }
    });
    return {
      name,
      entity: entity.name,
      class: abstractClass && this.#useBase(abstractClass),
      methods,
      fragments: implemented,
    };
  }

  #methodOf(member: Member, entity: ObjectType, settings: QuerySettings): MethodDeclaration | undefined {
    const { name } = member;
    if (Object.keys(settings).length === 0 && (isBaseMethod(name) || hasBody(name, this.#type)))
      return undefined;
    const shape = shapeOfType(entity);
    for (const path of settings.graph ?? []) checkPath(path, shape);
    const isDeclared = (settings.sql ?? settings.procedure) !== undefined;
    if (isBaseMethod(name) && !isDeclared) return { ...settings, name, parameters: [], result: 'one' };

    const [signature, overload] = signaturesOf(member.type);
    if (!signature || overload)
      throw new QueryMistake('must have exactly one signature', 'Give each overload a name of its own.');
    const parameters = signature.parameters.map(parameterOf);
    const { result, item } = resultOfType(signature.returns, member);
    const isLoose = isDeclared && item.kind === 'unknown' && !parameters.some(({ role }) => role === 'type');
    const projection = isLoose
      ? ({ kind: 'any' } as const)
      : projectionOf(item, entity, (type) => this.#useProjection(type));
    const method = { ...settings, name, parameters, result, projection };
    check(method, shape);
    return method;
  }

  #useBase(reference: Word): number {
    const constructors = this.#classAt(reference)?.constructors ?? [];
    if (constructors.length > 0 && !constructors.some((each) => takes(each, 0)))
      this.report('has a constructor that needs arguments', 'Move what needs other beans to a fragment.');
    return this.classes.push(reference) - 1;
  }

  #useProjection({ id = '', name }: ObjectType): { index: number; type: ClassType } {
    const reference = classReference(
      { module: id.slice(0, id.lastIndexOf('#')), path: [name] },
      this.#origin,
    );
    const type = this.#classAt(reference);
    if (!type)
      throw new QueryMistake(
        `returns the class ${name}, which its module does not export`,
        'Export it by its name.',
      );
    return { index: this.classes.push(reference) - 1, type };
  }

  #classAt({ text, position }: Word): ClassType | undefined {
    const resolved = this.#site.reflector.resolve(text, directoryOf(position));
    return resolved.found && resolved.type.kind === 'class' ? resolved.type : undefined;
  }
}

/** Whether a class, and not an interface that it implements, has the method, and not as an abstract one. */
function hasBody(name: string, type: ObjectType): boolean {
  const member = type.isClass ? type.members.get(name) : undefined;
  if (!member || isAbstract(member)) return false;
  const origin = type.supertypes.find((each) => each.members.get(name)?.position === member.position);
  return !origin || hasBody(name, origin);
}

function parameterOf({ name, type: declared, optional, rest }: Parameter): ParameterDeclaration {
  if (rest) throw new QueryMistake('has a rest parameter', 'Declare it as an array.');
  const type = withoutNothing(declared);
  if (type.kind === 'class') return { name, role: 'type', optional };
  const own = type.kind === 'object' && isOwnType(type) ? type.name : '';
  if (!/^(?:Sort|Pageable|PageRequest)$/.test(own)) return { name, role: 'value' };
  return { name, role: own === 'Sort' ? 'sort' : 'pageable', optional };
}

function check(method: MethodDeclaration, entity: Shape): void {
  const { name, parameters, result, sql, countSql, procedure, modifying, projection } = method;
  const orderings = parameters.filter(({ role }) => role === 'sort' || role === 'pageable');
  if (orderings.length > 1)
    throw new QueryMistake('has more than one Sort or Pageable', 'Keep one. A Pageable has its own Sort.');
  if ((result === 'page' || result === 'slice') && orderings[0]?.role !== 'pageable')
    throw new QueryMistake(
      `returns a ${result}, but takes no Pageable`,
      'Add a parameter of the type Pageable.',
    );
  if (
    modifying &&
    result !== 'void' &&
    (result !== 'one' || !/^(?:number|bigint)$/.test(projection?.kind ?? ''))
  )
    throw new QueryMistake(
      'is modifying, and so can only give the number of rows',
      'Declare Promise<number> or Promise<void>.',
    );
  if (procedure !== undefined && (orderings.length > 0 || result === 'stream'))
    throw new QueryMistake(
      'calls a procedure, whose results cannot be sorted, paged or streamed',
      'Declare an array.',
    );
  // The dialect is not known yet. This one has the fewest surprises, and the start checks again.
  for (const each of [sql, countSql])
    if (each !== undefined && !each.includes('\\')) templateOf(each, method, 'postgres');
  if ((sql ?? procedure) !== undefined || entity.kind === 'unknown') return;
  checkSignature(parseMethodName(name, entity), method);
  for (const path of pathsOf(projection)) checkPath(path, entity);
}

function pathsOf(projection: Projection | undefined): string[] {
  if (projection?.kind !== 'object') return [];
  return projection.fields.flatMap(({ name, projection: inner }) => [
    name,
    ...pathsOf(inner).map((path) => `${name}.${path}`),
  ]);
}
