import type { Position } from '../../diagnostics/position.js';
import { packageNameOf } from '../locating/class-reference.js';
import { UNKNOWN, type Type } from '../type.js';
import { opaqueClass, opaqueObject } from '../types/builders.js';
import { Entity, type Definition } from './entity.js';

/** `Pool` and `S3`, but not `VERSION`. */
const CLASS_NAME = /^\p{Lu}(?:.*\p{Ll}|.{0,2}$)/u;

export interface Origin {
  /** A package specifier, or else a file. */
  readonly module: string;
  readonly isPackage: boolean;
  /** The file that runs, if there is one. */
  readonly runs?: string;
}

/**
 * A module or one of its exports, seen from outside. Where its source is silent, the name that it was imported
 * by serves as its identity, so that a `pg#Pool` bean still fits a parameter of type `Pool`.
 */
export class ImportedEntity extends Entity {
  readonly #declared: Entity | undefined;
  readonly #origin: Origin;
  readonly #path: readonly string[];

  constructor(declared: Entity | undefined, origin: Origin, path: readonly string[] = []) {
    super();
    this.#declared = declared;
    this.#origin = origin;
    this.#path = path;
  }

  get value(): Type | undefined {
    return this.#orClass(this.#declared ? this.#declared.value : UNKNOWN, []);
  }

  override get position(): Position | undefined {
    return this.#declared?.position;
  }

  override get definition(): Definition {
    const { module, isPackage, runs } = this.#origin;
    const path = this.#path;
    const reference =
      runs === undefined ? undefined : { module: runs, ...(isPackage && { package: module }), path };
    // Our own exports go by their public names, which modules can spell out.
    if (isPackage && packageNameOf(module) === 'beanwire') return { id: this.#id, reference };
    const declared = path.length === 0 ? this.#declared?.member('default') : this.#declared;
    return { id: this.#id, ...(declared ?? this.#declared)?.definition, reference };
  }

  override instantiate(typeArguments: readonly Type[]): Type | undefined {
    return this.#orClass(this.#declared ? this.#declared.instantiate(typeArguments) : UNKNOWN, typeArguments);
  }

  override type(typeArguments: readonly Type[]): Type {
    return this.#declared?.type(typeArguments) ?? opaqueObject(this.#id, this.#name, { typeArguments });
  }

  override member(name: string): Entity {
    // `import pg from 'pg'` and `import * as pg from 'pg'` both lead to the same `pg.Pool`.
    const path = name === 'default' && this.#path.length === 0 ? [] : [...this.#path, name];
    return new ImportedEntity(this.#declared?.member(name), this.#origin, path);
  }

  override declares(name: string): boolean {
    return this.#declared?.declares(name) ?? false;
  }

  override get memberNames(): string[] {
    return this.#declared?.memberNames ?? [];
  }

  override get open(): boolean {
    return this.#declared?.open ?? true;
  }

  get #name(): string {
    return this.#path.join('.') || this.#origin.module;
  }

  get #id(): string {
    return `${this.#origin.module}#${this.#path.join('.') || 'default'}`;
  }

  #orClass(value: Type | undefined, typeArguments: readonly Type[]): Type | undefined {
    const isNamedLikeClass = CLASS_NAME.test(this.#path.at(-1) ?? '');
    if (value?.kind !== 'unknown' || !this.#origin.isPackage || !isNamedLikeClass) return value;
    const declared = this.#declared?.type(typeArguments);
    return opaqueClass(
      declared?.kind === 'object'
        ? declared
        : opaqueObject(this.#id, this.#name, { isClass: true, typeArguments }),
    );
  }
}
