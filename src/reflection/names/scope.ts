import type { TSTypeParameter } from 'oxc-parser';
import type { SourceFile } from '../syntax/source-file.js';
import { UNKNOWN, type Type } from '../type.js';
import { KnownEntity, type Entity } from './entity.js';
import { globalEntity } from './runtime-entity.js';

/** What all the scopes of one file share. */
export interface Home {
  readonly file: SourceFile;
  /** Gives the module that a specifier leads to. */
  readonly import: (specifier: string) => Entity;
  /** The file that identities name, when that is another: the declarations of compiled code. */
  readonly declaredIn?: string;
  /** For declarations, what a name is in the JavaScript that they describe. */
  readonly emitted?: (name: string) => Entity | undefined;
  /** Whether that JavaScript has decorators, which can be told without parsing it. */
  readonly emitsDecorators?: () => boolean;
}

/** The names that are visible at some place in a file. */
export class Scope {
  readonly file: SourceFile;
  readonly import: Home['import'];
  readonly #home: Home;
  readonly #parent: Scope | undefined;
  /** The enclosing namespaces, as in `Outer.`. */
  readonly #prefix: string;
  readonly #entities = new Map<string, Entity>();

  constructor(home: Home, parent?: Scope, prefix: string = '') {
    this.file = home.file;
    this.import = home.import;
    this.#home = home;
    this.#parent = parent;
    this.#prefix = prefix;
  }

  child(namespace?: string): Scope {
    return new Scope(this.#home, this, namespace ? `${this.#prefix}${namespace}.` : this.#prefix);
  }

  /** A scope in which type parameters stand for the given types, or are unknown. */
  withTypeArguments(parameters: readonly TSTypeParameter[], types: readonly Type[] = []): Scope {
    if (parameters.length === 0) return this;
    const scope = this.child();
    for (const [index, { name }] of parameters.entries()) {
      scope.bind(name.name, new KnownEntity({ type: types[index] ?? UNKNOWN }));
    }
    return scope;
  }

  bind(name: string, entity: Entity): void {
    this.#entities.set(name, entity);
  }

  own(name: string): Entity | undefined {
    return this.#entities.get(name);
  }

  lookup(name: string): Entity {
    return this.#entities.get(name) ?? this.#parent?.lookup(name) ?? globalEntity(name);
  }

  get ownNames(): string[] {
    return [...this.#entities.keys()];
  }

  /** What a top-level name of a `.d.ts` is in the JavaScript beside it. */
  emitted(name: string): Entity | undefined {
    return this.#prefix === '' ? this.#home.emitted?.(name) : undefined;
  }

  get emitsDecorators(): boolean {
    return this.#home.emitsDecorators?.() ?? false;
  }

  /** The identity of a type that is declared here. */
  idOf(name: string): string {
    return `${this.#home.declaredIn ?? this.file.path}#${this.#prefix}${name}`;
  }
}
