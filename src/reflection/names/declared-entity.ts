import type {
  Expression,
  Node,
  Span as Range,
  Statement,
  TSTypeParameter,
  VariableDeclarator,
} from 'oxc-parser';
import type { Position } from '../../diagnostics/position.js';
import { CycleGuard, cached, lazy } from '../lazy.js';
import { templatesOf } from '../syntax/jsdoc-types.js';
import { isClass, isFunction } from '../syntax/nodes.js';
import { UNKNOWN, type Member, type Type } from '../type.js';
import { annotatedType, completeTypeArguments, documentedType } from '../types/annotations.js';
import { named, widen } from '../types/builders.js';
import { classType, isConstructorFunction } from '../types/classes.js';
import { enumType } from '../types/enums.js';
import { entityOf } from '../types/expressions.js';
import { interfaceType } from '../types/interfaces.js';
import { functionType } from '../types/signatures.js';
import { declareAll } from './declare.js';
import { Entity, KnownEntity, UNKNOWN_ENTITY, declaredMember, type Definition } from './entity.js';
import { readEsExports } from './es-exports.js';
import { ModuleEntity, link, type Link } from './module-entity.js';
import type { Scope } from './scope.js';

export interface Declaration<Kind extends Node = Node> {
  readonly node: Kind;
  /** The statement that a doc comment would stand before. */
  readonly documented: Range;
  readonly mutable?: boolean;
}

export interface Assignment {
  readonly value: Expression;
  readonly documented: Range;
}

/** All that one scope says about one name. */
export interface Declarations {
  readonly nodes: Declaration[];
  /** The statements of every `namespace` of this name. */
  readonly namespace: Statement[];
  /** Whether that namespace only describes code that is elsewhere. */
  isAmbient?: boolean;
  readonly statics: Map<string, Assignment>;
  readonly prototype: Map<string, Assignment>;
  /** What `inherits` or `Object.create` makes its superclass. */
  base?: Node;
  /** What it is another name for, when it is imported. */
  target?: Link;
}

/** A name that source declares, with all its declarations merged. */
export class DeclaredEntity extends Entity {
  readonly declarations: Declarations = {
    nodes: [],
    namespace: [],
    statics: new Map(),
    prototype: new Map(),
  };
  readonly name: string;
  readonly scope: Scope;
  readonly #guard = new CycleGuard();
  readonly #instantiations = new Map<string, Type>();
  readonly #value = lazy(() => this.#readValue(), UNKNOWN);
  readonly #target = lazy(() => this.#readTarget(), UNKNOWN_ENTITY);
  readonly #added = lazy(() => this.#readAdded(), undefined);

  constructor(name: string, scope: Scope) {
    super();
    this.name = name;
    this.scope = scope;
  }

  get value(): Type | undefined {
    return this.#value();
  }

  override get position(): Position | undefined {
    const node = this.declarations.nodes[0]?.node;
    if (node) return this.scope.file.positionOf(('id' in node && node.id) || node);
    return this.#forward('position', (target) => target.position);
  }

  override get definition(): Definition | undefined {
    return this.#guard.ask('definition', () => this.#readDefinition(), undefined);
  }

  override type(typeArguments: readonly Type[]): Type | undefined {
    if (this.#isClass || this.all('TSInterfaceDeclaration', 'TSTypeAliasDeclaration').length > 0) {
      const type = this.#guard.ask('type', () => this.#withDefaults(typeArguments), UNKNOWN);
      return this.#isClass && type.kind === 'class' ? type.instance : type;
    }
    if (this.all('TSEnumDeclaration').length > 0) return this.value;
    return this.#forward('type', (target) => target.type(typeArguments));
  }

  override instantiate(typeArguments: readonly Type[]): Type | undefined {
    if (this.#isClass) return this.#guard.ask('type', () => this.#withDefaults(typeArguments), UNKNOWN);
    return this.#forward('instantiate', (target) => target.instantiate(typeArguments)) ?? this.value;
  }

  override member(name: string): Entity | undefined {
    const added = this.#added();
    const found = added && declaredMember(added, name);
    if (found) return found;
    return this.#target() ? this.#forward(`.${name}`, (target) => target.member(name)) : super.member(name);
  }

  override declares(name: string): boolean {
    if (this.#added()?.declares(name)) return true;
    return this.#target()
      ? this.#forward(`declares ${name}`, (target) => target.declares(name)) === true
      : super.declares(name);
  }

  override get memberNames(): string[] {
    const own = this.#forward('names', (target) => target.memberNames) ?? super.memberNames;
    return [...new Set([...own, ...(this.#added()?.memberNames ?? [])])];
  }

  override get open(): boolean {
    if (this.#added()?.open || this.#mayBeExtended) return true;
    if (this.#target()) return this.#forward('open', (target) => target.open) ?? false;
    return this.value?.kind !== 'function' && super.open;
  }

  /** Its declarations of some kinds. */
  all<Kind extends Node['type']>(...kinds: Kind[]): Declaration<Node & { type: Kind }>[] {
    const matching = this.declarations.nodes.filter(({ node }) => kinds.includes(node.type as Kind));
    return matching as Declaration<Node & { type: Kind }>[];
  }

  /** The static members that a namespace of the same name or an assignment adds. */
  get addedMembers(): Member[] {
    const added = this.#added()?.value;
    return added?.kind === 'object' ? [...added.members.values()] : [];
  }

  get #mayBeExtended(): boolean {
    return this.scope.file.isJavaScript && this.scope.file.mayExtend(this.name);
  }

  get #isClass(): boolean {
    return this.declarations.nodes.some(({ node }) => isClass(node)) || isConstructorFunction(this);
  }

  get #typeParameters(): readonly TSTypeParameter[] {
    for (const { node, documented } of this.declarations.nodes) {
      if (isFunction(node) && !this.scope.file.isJavaScript) continue;
      const declared = 'typeParameters' in node ? node.typeParameters?.params : undefined;
      const parameters = declared ?? templatesOf(this.scope.file.docOf(documented));
      if (parameters.length > 0) return parameters;
    }
    return [];
  }

  #forward<Answer>(question: string, ask: (target: Entity) => Answer): Answer | undefined {
    const target = this.#target();
    return target && this.#guard.ask<Answer | undefined>(`target ${question}`, () => ask(target), undefined);
  }

  #withDefaults(given: readonly Type[]): Type {
    return this.#instantiated(completeTypeArguments(this.#typeParameters, given, this.scope));
  }

  /** The class, interface or alias for one list of type arguments. */
  #instantiated(typeArguments: readonly Type[]): Type {
    return cached(this.#instantiations, typeArguments.map(serialOf).join(), () => {
      const scope = this.scope.withTypeArguments(this.#typeParameters, typeArguments);
      const identity = {
        id: this.scope.idOf(this.name),
        name: this.name,
        typeArguments,
        position: this.position,
      };
      if (this.#isClass) return classType(this, identity, scope);
      const [alias] = this.all('TSTypeAliasDeclaration');
      if (alias) return named(annotatedType(alias.node.typeAnnotation, scope), identity);
      return interfaceType(
        this.all('TSInterfaceDeclaration').map(({ node }) => node),
        identity,
        scope,
      );
    });
  }

  #readValue(): Type | undefined {
    if (this.#isClass) return this.#instantiated(this.#typeParameters.map(() => UNKNOWN));
    const functions = this.declarations.nodes.flatMap(({ node, documented }) =>
      isFunction(node) ? [{ node, documented }] : [],
    );
    if (functions.length > 0) return functionType(functions, this.scope);
    const enums = this.all('TSEnumDeclaration');
    if (enums.length > 0)
      return enumType(
        this.name,
        enums.map(({ node }) => node),
        this.scope,
      );
    const target = this.#target();
    return target ? target.value : this.#added()?.value;
  }

  #readDefinition(): Definition | undefined {
    const { scope, name } = this;
    const declaration = this.declarations.nodes.findLast(
      ({ node }) => isClass(node) || isFunction(node) || node.type === 'VariableDeclarator',
    );
    if (!declaration) return this.#target()?.definition;
    const { node, mutable } = declaration;
    const id = scope.idOf(name);
    if (isClass(node)) return { id, written: { node, scope } };
    const emitted = scope.emitted(name)?.definition;
    if (emitted) return { id, ...emitted };
    if (node.type !== 'VariableDeclarator') return { id, written: { node, scope } };
    if (!node.init || (mutable && scope.file.assignmentsTo(name) > 1)) return { id };
    return {
      id,
      ...(entityOf(node.init, scope, { name }).definition ?? { written: { node: node.init, scope } }),
    };
  }

  #readTarget(): Entity | undefined {
    const [variable] = this.all('VariableDeclarator');
    return variable ? this.#readVariable(variable) : this.declarations.target?.();
  }

  #readVariable({ node, documented, mutable }: Declaration<VariableDeclarator>): Entity {
    const { scope, name } = this;
    const { id, init } = node;
    const declared = id.typeAnnotation
      ? annotatedType(id.typeAnnotation, scope)
      : documentedType('type', documented, scope);
    if (declared) return new KnownEntity({ value: () => declared });
    if (!init || (mutable && scope.file.assignmentsTo(name) > 1)) return UNKNOWN_ENTITY;
    const entity = entityOf(init, scope, { name });
    return mutable && init.type === 'Literal'
      ? new KnownEntity({ value: () => widen(entity.value ?? UNKNOWN) })
      : entity;
  }

  #readAdded(): Entity | undefined {
    const { namespace, statics } = this.declarations;
    if (namespace.length === 0 && statics.size === 0) return undefined;
    const scope = this.scope.child(namespace.length > 0 ? this.name : undefined);
    declareAll(namespace, scope);
    const exports = readEsExports(namespace, scope, this.declarations.isAmbient === true);
    for (const [name, { value, documented }] of statics) {
      exports.named.set(
        name,
        link(() => entityOf(value, this.scope, { name, documented })),
      );
    }
    return new ModuleEntity(exports);
  }
}

const serials = new WeakMap<Type, number>();
let nextSerial = 0;

function serialOf(type: Type): number {
  if (!serials.has(type)) serials.set(type, nextSerial++);
  return serials.get(type)!;
}
