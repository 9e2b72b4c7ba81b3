import type { Node } from 'oxc-parser';
import type { Position } from '../../diagnostics/position.js';
import type { ExportReference } from '../export-reference.js';
import { lazy } from '../lazy.js';
import { UNKNOWN, type ObjectType, type Type } from '../type.js';
import { enumMember } from '../types/builders.js';
import type { Scope } from './scope.js';

/** Where a value comes from, behind all imports and other names for it. */
export interface Definition {
  /** Like that of a type. Absent for an expression without a name. */
  readonly id?: string;
  /** The expression, function or class that gives the value. */
  readonly written?: Written;
  /** How it was imported, if it was. */
  readonly reference?: ExportReference;
}

export interface Written {
  readonly node: Node;
  readonly scope: Scope;
}

/**
 * What a name stands for. As in TypeScript, one name can be a value, a type and a namespace at once. Unless a
 * subclass knows better, the last two follow from the first.
 */
export abstract class Entity {
  /** The type of the value, or `undefined` when the name is only a type. */
  abstract get value(): Type | undefined;

  get position(): Position | undefined {
    return undefined;
  }

  get definition(): Definition | undefined {
    return undefined;
  }

  /** What the name means where a type is expected, or `undefined` when it is only a value. */
  type(_typeArguments: readonly Type[]): Type | undefined {
    const { value } = this;
    const callable = value?.kind === 'object' ? value.call : value;
    return callable?.kind === 'class' ? callable.instance : undefined;
  }

  /** The value with its type parameters filled in, as in `extends Repository<User>`. */
  instantiate(_typeArguments: readonly Type[]): Type | undefined {
    return this.value;
  }

  member(name: string): Entity | undefined {
    const { value } = this;
    if (value?.kind === 'enum') {
      const literal = enumMember(value, name);
      return literal && new KnownEntity({ value: () => literal, type: literal });
    }
    const member = holderOf(value)?.members.get(name);
    return member && new KnownEntity({ value: () => member.type, position: member.position });
  }

  /** Whether a member is known to exist. An import answers to any name, since `@types` may declare it. */
  declares(name: string): boolean {
    return this.member(name) !== undefined;
  }

  get memberNames(): string[] {
    const { value } = this;
    return [...((value?.kind === 'enum' ? value : holderOf(value))?.members.keys() ?? [])];
  }

  /** Whether it may have members that source does not show. */
  get open(): boolean {
    const { value } = this;
    return value !== undefined && value.kind !== 'enum' && (holderOf(value)?.open ?? true);
  }
}

interface Meanings {
  readonly value?: () => Type;
  readonly type?: Type;
  readonly position?: Position;
  readonly definition?: () => Definition | undefined;
}

/** An entity that needs no declaration to be looked at: a parameter, a type argument, a computed value. */
export class KnownEntity extends Entity {
  readonly #meanings: Meanings;
  readonly #value: (() => Type) | undefined;

  constructor(meanings: Meanings) {
    super();
    this.#meanings = meanings;
    this.#value = meanings.value && lazy(meanings.value, UNKNOWN);
  }

  get value(): Type | undefined {
    return this.#value?.();
  }

  override get position(): Position | undefined {
    return this.#meanings.position;
  }

  override get definition(): Definition | undefined {
    return this.#meanings.definition?.();
  }

  override type(typeArguments: readonly Type[]): Type | undefined {
    return this.#meanings.type ?? super.type(typeArguments);
  }
}

export const UNKNOWN_ENTITY: Entity = new KnownEntity({ value: () => UNKNOWN });

/** Follows a path of members. Whatever is missing on the way makes the result unknown. */
export function memberAt(entity: Entity, path: readonly string[]): Entity {
  return path.reduce((holder, name) => holder.member(name) ?? UNKNOWN_ENTITY, entity);
}

/** A member that is known to be there. */
export function declaredMember(holder: Entity, name: string): Entity | undefined {
  return holder.declares(name) ? holder.member(name) : undefined;
}

function holderOf(type: Type | undefined): ObjectType | undefined {
  if (type?.kind === 'class') return type.statics;
  return type?.kind === 'object' ? type : undefined;
}
