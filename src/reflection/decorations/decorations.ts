import type { Class, ClassElement, Decorator, ParamPattern } from 'oxc-parser';
import { lazy, withGetters } from '../lazy.js';
import type { Scope } from '../names/scope.js';
import { keyOf } from '../syntax/nodes.js';
import {
  UNKNOWN,
  type Annotation,
  type ClassType,
  type Member,
  type ObjectType,
  type Signature,
  type Type,
} from '../type.js';
import { member } from '../types/builders.js';
import { readAnnotations } from './read-annotations.js';

type Element = Extract<ClassElement, { key: unknown }>;
type ReadAnnotations = () => readonly Annotation[];
type ReadParameter = (index: number) => readonly Annotation[];

/** Puts the decorators of one class on the types that are read from it. */
export interface Decorations {
  addTo(instance: ObjectType): void;
  onMembers(members: readonly Member[], isStatic: boolean): Member[];
  onConstructors(signatures: readonly Signature[]): Signature[];
}

/** Gives `undefined` for a class that plainly has no decorators. */
export function decorationsOf(node: Class, name: string, scope: Scope): Decorations | undefined {
  if (scope.file.isDeclarations) return new DeclaredDecorations(name, scope);
  const isDecorated = node.decorators.length > 0 || node.body.body.some(hasDecorators);
  return isDecorated ? new WrittenDecorations(node, scope) : undefined;
}

class WrittenDecorations implements Decorations {
  readonly #class: Class;
  readonly #decorated: readonly Element[];
  readonly #scope: Scope;

  constructor(node: Class, scope: Scope) {
    this.#class = node;
    this.#decorated = node.body.body.filter(hasDecorators);
    this.#scope = scope;
  }

  addTo(instance: ObjectType): void {
    withGetters(instance, {
      annotations: this.#reader(this.#class.decorators),
      hiddenMembers: lazy(() => this.#hiddenMembers(), []),
    });
  }

  onMembers(members: readonly Member[], isStatic: boolean): Member[] {
    return members.map((each) => {
      const group = this.#decorated.filter(
        (element) => element.static === isStatic && keyOf(element.key, element.computed) === each.name,
      );
      if (group.length === 0) return each;
      const annotations = this.#reader(group.flatMap(({ decorators }) => decorators));
      const parameters = this.#parameterReader(group.at(-1));
      const type = lazy(
        () => (each.kind === 'method' ? withAnnotatedParameters(each.type, parameters) : each.type),
        UNKNOWN,
      );
      return copyOf(each, { kind: () => each.kind, type, annotations });
    });
  }

  onConstructors(signatures: readonly Signature[]): Signature[] {
    const constructor = this.#decorated.find(
      (element) => 'kind' in element && element.kind === 'constructor',
    );
    return signatures.map((signature) => annotateParameters(signature, this.#parameterReader(constructor)));
  }

  #hiddenMembers(): Member[] {
    return this.#decorated.flatMap(({ key, decorators }) => {
      if (key.type !== 'PrivateIdentifier') return [];
      const details = { name: `#${key.name}`, public: false, position: this.#scope.file.positionOf(key) };
      return withGetters(
        member(details, () => UNKNOWN),
        { annotations: this.#reader(decorators) },
      );
    });
  }

  #parameterReader(element: Element | undefined): ReadParameter {
    const parameters = element ? parametersOf(element) : [];
    return (index) => readAnnotations(decoratorsOf(parameters[index]), this.#scope);
  }

  #reader(decorators: readonly Decorator[]): ReadAnnotations {
    return lazy(() => readAnnotations(decorators, this.#scope), []);
  }
}

/** A `.d.ts` has no decorators, so they are taken from the class in the JavaScript that it describes. */
class DeclaredDecorations implements Decorations {
  readonly #emitted: () => ClassType | undefined;

  constructor(name: string, scope: Scope) {
    this.#emitted = lazy(() => {
      const type = scope.emitsDecorators ? scope.emitted(name)?.value : undefined;
      return type?.kind === 'class' ? type : undefined;
    }, undefined);
  }

  addTo(instance: ObjectType): void {
    withGetters(instance, {
      annotations: () => this.#emitted()?.instance.annotations,
      hiddenMembers: () => this.#emitted()?.instance.hiddenMembers,
    });
  }

  onMembers(members: readonly Member[], isStatic: boolean): Member[] {
    return members.map((each) => {
      const emitted = (): Member | undefined =>
        this.#emitted()?.[isStatic ? 'statics' : 'instance'].members.get(each.name);
      // Declarations say nothing of a private member but its name.
      const best = (): Member =>
        !each.public && each.type.kind === 'unknown' && emitted()?.annotations?.length ? emitted()! : each;
      const parameters: ReadParameter = (index) => {
        const type = emitted()?.type;
        return parameterAnnotations(type?.kind === 'function' ? type.signatures : [], index);
      };
      return copyOf(each, {
        kind: () => best().kind,
        type: lazy(
          () => (each.kind === 'method' ? withAnnotatedParameters(each.type, parameters) : best().type),
          UNKNOWN,
        ),
        annotations: () => emitted()?.annotations,
      });
    });
  }

  onConstructors(signatures: readonly Signature[]): Signature[] {
    const read: ReadParameter = (index) => parameterAnnotations(this.#emitted()?.constructors ?? [], index);
    return signatures.map((signature) => annotateParameters(signature, read));
  }
}

function parameterAnnotations(signatures: readonly Signature[], index: number): readonly Annotation[] {
  return signatures[0]?.parameters[index]?.annotations ?? [];
}

function copyOf(
  { name, optional, public: isPublic, writable, position }: Member,
  readers: { kind: () => Member['kind']; type: () => Type; annotations: () => Member['annotations'] },
): Member {
  return withGetters({ name, optional, public: isPublic, writable, position }, readers);
}

function withAnnotatedParameters(type: Type, read: ReadParameter): Type {
  if (type.kind !== 'function') return type;
  return { kind: 'function', signatures: type.signatures.map((each) => annotateParameters(each, read)) };
}

function annotateParameters(signature: Signature, read: ReadParameter): Signature {
  const parameters = signature.parameters.map((parameter, index) => {
    const { name, optional, rest } = parameter;
    return withGetters(
      { name, optional, rest },
      { type: () => parameter.type, annotations: lazy(() => read(index), []) },
    );
  });
  const { strict, position } = signature;
  return withGetters({ parameters, strict, position }, { returns: () => signature.returns });
}

function hasDecorators(element: ClassElement): element is Element {
  if (!('key' in element)) return false;
  return element.decorators.length > 0 || parametersOf(element).some((each) => decoratorsOf(each).length > 0);
}

function parametersOf(element: Element): readonly ParamPattern[] {
  if (!('kind' in element)) return [];
  const { params } = element.value;
  return params[0]?.type === 'Identifier' && params[0].name === 'this' ? params.slice(1) : params;
}

function decoratorsOf(parameter: ParamPattern | undefined): readonly Decorator[] {
  return parameter?.decorators ?? [];
}
