import type { TSTypeParameter } from 'oxc-parser';
import type { SourceFile } from '../syntax/source-file.js';
import { UNKNOWN, type Type } from '../type.js';
import { KnownEntity, type Entity } from './entity.js';
import { globalEntity } from './runtime-entity.js';

/** Gives the module that a specifier in one file leads to. */
export type Importer = (specifier: string) => Entity;

/** The names that are visible at some place in a file. */
export class Scope {
  readonly file: SourceFile;
  readonly import: Importer;
  readonly #parent: Scope | undefined;
  /** The enclosing namespaces, as in `Outer.`. */
  readonly #prefix: string;
  readonly #entities = new Map<string, Entity>();

  constructor(file: SourceFile, importer: Importer, parent?: Scope, prefix: string = '') {
    this.file = file;
    this.import = importer;
    this.#parent = parent;
    this.#prefix = prefix;
  }

  child(namespace?: string): Scope {
    return new Scope(this.file, this.import, this, namespace ? `${this.#prefix}${namespace}.` : this.#prefix);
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

  /** The identity of a type that is declared here. */
  idOf(name: string): string {
    return `${this.file.path}#${this.#prefix}${name}`;
  }
}
