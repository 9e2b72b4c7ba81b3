import type { Class, ClassElement, MethodDefinition, Node } from 'oxc-parser';
import { decorationsOf, type Decorations } from '../decorations/decorations.js';
import { lazy, withGetters } from '../lazy.js';
import type { Declaration, DeclaredEntity } from '../names/declared-entity.js';
import type { Scope } from '../names/scope.js';
import { heritageOfTag } from '../syntax/jsdoc-types.js';
import { isClass, isFunction, type AnyFunction } from '../syntax/nodes.js';
import { UNKNOWN, type ClassType, type Member, type ObjectType, type Signature, type Type } from '../type.js';
import { annotatedType, referencedType, typeArgumentsOf } from './annotations.js';
import {
  callOf,
  member,
  objectType,
  opaqueClass,
  widen,
  type Heritage,
  type Identity,
  type Shape,
} from './builders.js';
import { assignedFields, parameterProperties } from './constructor-fields.js';
import { entityOf, typeOf } from './expressions.js';
import { extendedBy } from './interfaces.js';
import { accessOf, membersOf } from './members.js';
import { signaturesOf, type Overload } from './signatures.js';

/** Whether a JavaScript function is meant for `new`, as classes were written before there was `class`. */
export function isConstructorFunction({ scope, name, declarations }: DeclaredEntity): boolean {
  const declaration = scope.file.isJavaScript && declarations.nodes.find(({ node }) => isFunction(node));
  if (!declaration) return false;
  const node = declaration.node as AnyFunction;
  if (node.type === 'ArrowFunctionExpression' || node.async || node.generator) return false;
  if (
    declarations.prototype.size > 0 ||
    declarations.base ||
    scope.file.docOf(declaration.documented)?.has('class')
  )
    return true;
  if (!/^\p{Lu}/u.test(name)) return false;
  const text = scope.file.textOf(node);
  return /\bthis\b/.test(text) || !/\breturn\b/.test(text);
}

/** A class or a constructor function, with the interfaces, namespaces and assignments that add to it. */
export function classType(entity: DeclaredEntity, identity: Identity, scope: Scope): ClassType {
  return new ClassReader(entity, scope).read(identity);
}

class ClassReader {
  readonly #entity: DeclaredEntity;
  readonly #scope: Scope;
  readonly #declaration: Declaration<Class | AnyFunction>;
  readonly #class: Class | undefined;
  readonly #elements: readonly ClassElement[];
  readonly #decorations: Decorations | undefined;
  readonly #base = lazy(() => this.#readBase(), undefined);

  constructor(entity: DeclaredEntity, scope: Scope) {
    const { nodes } = entity.declarations;
    this.#entity = entity;
    this.#declaration = nodes.find(({ node }) => isClass(node) || isFunction(node)) as Declaration<
      Class | AnyFunction
    >;
    const { node } = this.#declaration;
    this.#class = isClass(node) ? node : undefined;
    this.#elements = this.#class?.body.body ?? [];
    this.#scope = scope;
    // In `const Users = class _Users {}` the class knows itself by the second name.
    if (node.id && node.id.name !== entity.name) {
      this.#scope = scope.child();
      this.#scope.bind(node.id.name, entity);
    }
    this.#decorations = this.#class && decorationsOf(this.#class, entity.name, this.#scope);
  }

  read(identity: Identity): ClassType {
    const instance = objectType(
      { ...identity, isClass: true },
      () => this.#instanceShape(),
      () => this.#heritage(),
    );
    this.#decorations?.addTo(instance);
    const constructors = lazy(() => this.#constructors(instance), []);
    let staticSide: ObjectType | undefined;
    const statics = (): ObjectType =>
      (staticSide ??= objectType(
        { name: `typeof ${identity.name}`, position: identity.position },
        () => this.#staticShape(constructors),
        () => ({ extends: [this.#base()?.statics ?? []].flat() }),
      ));
    return withGetters(
      { kind: 'class', instance, abstract: this.#class?.abstract === true },
      { statics, constructors },
    );
  }

  get #ownConstructors(): MethodDefinition[] {
    return this.#elements.filter(
      (element): element is MethodDefinition => 'kind' in element && element.kind === 'constructor',
    );
  }

  get #overloads(): Overload[] {
    const { node, documented } = this.#declaration;
    if (!isClass(node)) return [{ node, documented }];
    // The parameters of a constructor are sometimes documented on its class.
    return this.#ownConstructors.map((method) => ({
      node: method.value,
      documented: this.#scope.file.docOf(method) ? method : documented,
    }));
  }

  #constructors(instance: Type): Signature[] {
    const { file } = this.#scope;
    // Declaration files leave out the parameters of a private constructor.
    if (file.isDeclarations && this.#ownConstructors.some(({ accessibility }) => accessibility === 'private'))
      return [];
    const overloads = this.#overloads;
    if (overloads.length > 0) {
      const own = signaturesOf(overloads, this.#scope, instance);
      return this.#decorations?.onConstructors(own) ?? own;
    }
    const inherited = this.#base()?.constructors ?? [
      { parameters: [], strict: !file.isJavaScript, position: this.#entity.position },
    ];
    return inherited.map(({ parameters, strict, position }) => ({
      parameters,
      strict,
      position,
      returns: instance,
    }));
  }

  #instanceShape(): Shape {
    const scope = this.#scope;
    const elements = [
      ...this.#elements.filter((element) => !('static' in element && element.static)),
      ...this.#entity.all('TSInterfaceDeclaration').flatMap(({ node }) => node.body.body),
    ];
    const implementation = this.#overloads.at(-1);
    const assigned = lazy(() => (implementation ? assignedFields(implementation, scope) : []), []);
    const declared = [
      ...membersOf(
        elements,
        scope,
        (name) => assigned().find((field) => field.name === name)?.type ?? UNKNOWN,
      ),
      ...(implementation ? parameterProperties(implementation, scope) : []),
      ...this.#prototypeMembers(),
    ];
    const isNew = ({ name }: Member): boolean =>
      !declared.some((other) => other.name === name) && !this.#base()?.instance.members.has(name);
    const members = [...declared, ...(scope.file.isJavaScript ? assigned().filter(isNew) : [])];
    return {
      members: this.#decorated(
        members.sort((a, b) => offsetOf(a) - offsetOf(b)),
        false,
      ),
      open: scope.file.isJavaScript || elements.some(({ type }) => type === 'TSIndexSignature'),
    };
  }

  #decorated(members: Member[], isStatic: boolean): Member[] {
    return this.#decorations?.onMembers(members, isStatic) ?? members;
  }

  #prototypeMembers(): Member[] {
    const scope = this.#scope;
    return [...this.#entity.declarations.prototype]
      .filter(([name]) => name !== 'constructor')
      .map(([name, { value, documented }]) => {
        const access = accessOf(documented, scope);
        const kind = isFunction(value) ? 'method' : 'field';
        const details = { name, position: scope.file.positionOf(documented), ...access } as const;
        return member({ ...details, kind, writable: access.writable && kind === 'field' }, () =>
          widen(typeOf(value, scope, { documented })),
        );
      });
  }

  #staticShape(constructors: () => Signature[]): Shape {
    const { file } = this.#scope;
    const elements = this.#elements.filter((element) => element.type === 'StaticBlock' || element.static);
    const hasUnnamed = elements.some(
      (element) =>
        element.type === 'TSIndexSignature' ||
        (element.type === 'StaticBlock' ? file.isJavaScript : element.computed),
    );
    return {
      members: [...this.#decorated(membersOf(elements, this.#scope), true), ...this.#entity.addedMembers],
      open: hasUnnamed || (file.isJavaScript && file.mayExtend(this.#entity.name)),
      call: this.#class ? undefined : { kind: 'function', signatures: constructors() },
    };
  }

  #heritage(): Heritage {
    const scope = this.#scope;
    const interfaces = this.#entity.all('TSInterfaceDeclaration').map(({ node }) => node);
    const declared = (this.#class?.implements ?? []).map(({ expression, typeArguments }) =>
      referencedType(entityOf(expression, scope), typeArguments, scope),
    );
    const base = this.#base();
    return {
      extends: [...(base ? [base.instance] : []), ...extendedBy(interfaces, scope)],
      implements: [
        ...declared,
        ...this.#documentedHeritage('implements').map((node) => annotatedType(node, scope)),
      ],
    };
  }

  #documentedHeritage(tag: string): NonNullable<ReturnType<typeof heritageOfTag>>[] {
    const doc = this.#scope.file.docOf(this.#declaration.documented);
    return doc?.all(tag).flatMap((each) => heritageOfTag(each, doc) ?? []) ?? [];
  }

  #readBase(): ClassType | undefined {
    const node = this.#class?.superClass ?? this.#entity.declarations.base;
    if (!node) return undefined;
    const [documented] = this.#documentedHeritage('extends');
    const written =
      documented?.type === 'TSTypeReference' ? documented.typeArguments : this.#class?.superTypeArguments;
    return baseClass(node, typeArgumentsOf(written, this.#scope), this.#scope);
  }
}

function baseClass(node: Node, typeArguments: readonly Type[], scope: Scope): ClassType {
  const entity = entityOf(node, scope);
  const value = callOf(entity.instantiate(typeArguments) ?? UNKNOWN);
  if (node.type === 'CallExpression' && node.arguments.some(({ type }) => type !== 'Literal')) {
    // A mixin: its result extends the classes that it is given, and adds what we may not see.
    const given = node.arguments.filter(
      ({ type }) => type === 'Identifier' || type === 'CallExpression' || type === 'MemberExpression',
    );
    const bases = [
      ...given.map((argument) => baseClass(argument, [], scope)),
      ...(value?.kind === 'class' ? [value] : []),
    ];
    return opaqueClass(
      objectType(
        {},
        () => ({ open: true }),
        () => ({ extends: bases.map(({ instance }) => instance) }),
      ),
    );
  }
  if (value?.kind === 'class') return value;
  const named = entity.type(typeArguments);
  return opaqueClass(
    named?.kind === 'object' && named.open
      ? named
      : objectType(
          {},
          () => ({ open: true }),
          () => ({ extends: named ? [named] : [] }),
        ),
  );
}

function offsetOf({ position }: Member): number {
  return position && 'start' in position ? (position.start as number) : 0;
}
