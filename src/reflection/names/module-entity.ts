import type { Position } from '../../diagnostics/position.js';
import { CycleGuard, lazy } from '../lazy.js';
import { UNKNOWN, type Member, type Type } from '../type.js';
import { member, objectType } from '../types/builders.js';
import { Entity, UNKNOWN_ENTITY, declaredMember, type Definition, type Written } from './entity.js';

/** Finds an entity when it is first needed, so that an import which nothing uses is never read. */
export type Link = () => Entity;

export interface Exports {
  readonly named: Map<string, Link>;
  /** The modules of `export *`, or the objects that are spread. */
  readonly stars: Link[];
  /** What `export =` or `module.exports =` puts in the module's place. */
  assigned?: Link;
  /** Whether the default export is the module itself, as it is in CommonJS. */
  isOwnDefault?: boolean;
  isDynamic?: () => boolean;
  /** The object literal that they are the properties of. */
  readonly written?: Written;
}

export function link(find: () => Entity): Link {
  return lazy(find, UNKNOWN_ENTITY);
}

/** Something that holds named entities: a module, a namespace or an object literal. */
export class ModuleEntity extends Entity {
  readonly #exports: Exports;
  readonly #guard = new CycleGuard();
  readonly #value: () => Type | undefined;

  constructor(exports: Exports, describe?: () => Type) {
    super();
    this.#exports = exports;
    this.#value = lazy(
      describe ?? (() => (exports.assigned ? exports.assigned().value : this.#asObject())),
      UNKNOWN,
    );
  }

  get value(): Type | undefined {
    return this.#value();
  }

  override get position(): Position | undefined {
    return this.#guard.ask('position', () => this.#exports.assigned?.().position, undefined);
  }

  override get definition(): Definition | undefined {
    const { assigned, written } = this.#exports;
    return written ? { written } : this.#guard.ask('definition', () => assigned?.().definition, undefined);
  }

  override instantiate(typeArguments: readonly Type[]): Type | undefined {
    const { assigned } = this.#exports;
    return assigned
      ? this.#guard.ask('instantiate', () => assigned().instantiate(typeArguments), UNKNOWN)
      : this.value;
  }

  override type(typeArguments: readonly Type[]): Type | undefined {
    // `const Redis = require('ioredis')` is used as the class that the declarations call the default.
    const main = this.#exports.assigned ?? this.#exports.named.get('default');
    return this.#guard.ask('type', () => main?.().type(typeArguments), undefined);
  }

  override member(name: string): Entity | undefined {
    return (
      this.#exports.named.get(name)?.() ?? this.#guard.ask(`.${name}`, () => this.#inherited(name), undefined)
    );
  }

  override declares(name: string): boolean {
    const { named, assigned, stars, isOwnDefault } = this.#exports;
    if (named.has(name) || (name === 'default' && isOwnDefault)) return true;
    const sources = [...(assigned ? [assigned] : []), ...(name === 'default' ? [] : stars)];
    return this.#guard.ask(
      `declares ${name}`,
      () => sources.some((source) => source().declares(name)),
      false,
    );
  }

  override get memberNames(): string[] {
    const list = (): string[] => [
      ...this.#exports.named.keys(),
      ...(this.#exports.assigned?.().memberNames ?? []),
      ...this.#exports.stars.flatMap((star) => star().memberNames.filter((name) => name !== 'default')),
    ];
    return [...new Set(this.#guard.ask('names', list, []))];
  }

  override get open(): boolean {
    const { assigned, stars, isDynamic } = this.#exports;
    return this.#guard.ask(
      'open',
      () => isDynamic?.() || assigned?.().open || stars.some((star) => star().open),
      false,
    );
  }

  #inherited(name: string): Entity | undefined {
    const { assigned, stars, isOwnDefault } = this.#exports;
    const found = assigned && declaredMember(assigned(), name);
    if (name === 'default') return found ?? (isOwnDefault ? this : undefined);
    if (found) return found;
    for (const star of stars) {
      const candidate = declaredMember(star(), name);
      if (candidate) return candidate;
    }
    // A lone unreadable module is the only place that the name can come from, and lends it its identity.
    const unreadable = [...(assigned ? [assigned] : []), ...stars].filter((source) => source().open);
    return unreadable.length === 1 ? unreadable[0]!().member(name) : undefined;
  }

  #asObject(): Type {
    const members = (): Member[] =>
      this.memberNames.map((name) =>
        member({ name, writable: false }, () => this.member(name)?.value ?? UNKNOWN),
      );
    return objectType({}, () => ({ members: members(), open: this.open }));
  }
}
