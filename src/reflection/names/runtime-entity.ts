import { runInThisContext } from 'node:vm';
import { nativeRequire } from '../../resources/libraries.js';
import { cached } from '../lazy.js';
import { type Holder, isHolder } from '../pick-export.js';
import { UNKNOWN, type Member, type ObjectType, type Type } from '../type.js';
import { ANY_FUNCTION, NOTHING, objectType, opaqueClass, opaqueObject, widen } from '../types/builders.js';
import { libraryType } from '../types/library-types.js';
import { Entity, type Definition } from './entity.js';

type Constructor = Holder & { readonly name: string; readonly prototype: object };

/** Modules whose classes others extend or re-export, with the names that are worth looking for there. */
const BASE_MODULES: readonly (readonly [module: string, names: RegExp])[] = [
  ['node:events', /^EventEmitter$/],
  ['node:stream', /^(?:Stream|Readable|Writable|Duplex|Transform|PassThrough)$/],
  ['node:net', /^(?:Server|Socket)$/],
  ['node:tls', /^Server$/],
  ['node:http', /^(?:Agent|OutgoingMessage)$/],
];

const globals = new Map<string, Entity>();

/** Something that JavaScript or Node provides. It has no source, but is no user code, so we look at it. */
class RuntimeEntity extends Entity {
  readonly #module: string;
  readonly #path: readonly string[];

  constructor(module: string, path: readonly string[]) {
    super();
    this.#module = module;
    this.#path = path;
  }

  get value(): Type {
    return this.instantiate([]);
  }

  override get definition(): Definition {
    const [module, path] = [this.#module, this.#path];
    return {
      id: `${module}#${path.join('.')}`,
      reference: module === 'global' ? undefined : { module, path },
    };
  }

  override instantiate(typeArguments: readonly Type[]): Type {
    const value = this.#read();
    if (isConstructor(value)) return opaqueClass(instanceOf(value, this.#module, typeArguments, this.#path));
    if (typeof value === 'function') return ANY_FUNCTION;
    if (typeof value === 'string' || typeof value === 'number') return widen({ kind: 'literal', value });
    return this.#module === 'global' && this.#path[0] === 'undefined' ? NOTHING : UNKNOWN;
  }

  override type(typeArguments: readonly Type[]): Type {
    const name = this.#path.join('.');
    if (this.#module === 'global') {
      if (name === 'NodeJS.EventEmitter') return builtInModule('node:events').type(typeArguments)!;
      const type = libraryType(name, typeArguments);
      if (type) return type;
    }
    const value = this.instantiate(typeArguments);
    return value.kind === 'class'
      ? value.instance
      : opaqueObject(`${this.#module}#${name}`, name, { typeArguments });
  }

  override member(name: string): RuntimeEntity {
    const isSelf = this.#path.length === 0 && name === 'default';
    if (this.#module === 'global' && this.#path[0] === 'globalThis')
      return new RuntimeEntity('global', [name]);
    return isSelf ? this : new RuntimeEntity(this.#module, [...this.#path, name]);
  }

  override declares(name: string): boolean {
    return this.member(name).#read() !== undefined;
  }

  override get memberNames(): string[] {
    return Object.getOwnPropertyNames(Object(this.#read()));
  }

  override get open(): boolean {
    return this.#read() === undefined;
  }

  #read(): unknown {
    // What the checking process has in its environment says nothing about the program.
    if (this.#path[0] === 'process') return undefined;
    try {
      return this.#path.reduce<unknown>(
        (holder, name) => (holder as Holder | undefined)?.[name],
        rootOf(this.#module),
      );
    } catch {
      return undefined;
    }
  }
}

/** What a name means when no scope declares it. */
export function globalEntity(name: string): Entity {
  return cached(globals, name, () => new RuntimeEntity('global', [name]));
}

export function builtInModule(specifier: string): Entity {
  return new RuntimeEntity(specifier, []);
}

function instanceOf(
  constructor: Constructor,
  module: string,
  typeArguments: readonly Type[] = [],
  path: readonly string[] = [],
): ObjectType {
  const base = (Object.getPrototypeOf(constructor.prototype) as Holder | null)?.['constructor'];
  const supertypes = isConstructor(base) && base.name !== 'Object' ? [instanceOf(base, module)] : [];
  const homes = [
    'global',
    ...BASE_MODULES.filter(([, names]) => names.test(constructor.name)).map(([home]) => home),
  ];
  const home = homes.find((candidate) => rootOf(candidate)[constructor.name] === constructor);
  const name = home !== undefined || path.length === 0 ? constructor.name : path.join('.');
  const id = `${home ?? module}#${name}`;
  if (id !== 'node:events#EventEmitter')
    return opaqueObject(id, name, { isClass: true, typeArguments, supertypes });
  // It has no public fields, so its methods are all of it, and the many classes that extend it can be checked.
  const members = Object.getOwnPropertyNames(constructor.prototype)
    .filter((member) => /^(?!constructor$|_)/.test(member))
    .map((member): Member => ({
      name: member,
      kind: 'method',
      type: ANY_FUNCTION,
      optional: false,
      public: true,
      writable: false,
    }));
  return objectType({ id, name, isClass: true, typeArguments }, () => ({ members }));
}

function rootOf(module: string): Holder {
  return (
    module === 'global' ? runInThisContext('globalThis') : nativeRequire(import.meta.url)(module)
  ) as Holder;
}

function isConstructor(value: unknown): value is Constructor {
  return typeof value === 'function' && isHolder(value.prototype) && /^_?[A-Z]/.test(value.name);
}
