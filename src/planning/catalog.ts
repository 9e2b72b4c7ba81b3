import type { BeanDefinition } from '../definitions/bean-definition.js';
import { describeLine } from '../diagnostics/position.js';
import { closest } from '../diagnostics/suggest.js';
import type { Reflector } from '../reflection/reflector.js';
import { ancestorIds } from '../reflection/relations.js';
import type { Type } from '../reflection/type.js';
import { BeanTypes } from './bean-types.js';
import { findMethod, mentionTest } from './members.js';

/** A top-level bean, as seen from some context. */
export interface KnownBean {
  /** Its own name, never an alias. */
  readonly name: string;
  readonly definition: BeanDefinition;
  /** The catalog that holds it, and how many contexts up that is. */
  readonly home: Catalog;
  readonly up: number;
}

/** Searching every name for each of very many mistakes would take quadratic time. */
const MAX_SUGGESTIONS = 200;

const REPLACING = ['postProcessBeforeInitialization', 'postProcessAfterInitialization'];
const mayReplace = mentionTest(REPLACING);

/** The beans that a definition can refer to, by name and by type. */
export class Catalog {
  readonly definitions: ReadonlyMap<string, BeanDefinition>;
  readonly aliases: ReadonlyMap<string, string>;
  /** The first anonymous bean of a class also goes by the name of that class. Listings leave these out. */
  readonly classAliases = new Map<string, string>();
  readonly parent: Catalog | undefined;
  readonly types: BeanTypes;
  #byTypeKey: Map<string, string[]> | undefined;
  #order: Map<string, number> | undefined;
  #replacesBeans: boolean | undefined;
  #revision = {};
  #suggestions = 0;

  constructor(
    definitions: ReadonlyMap<string, BeanDefinition>,
    aliases: ReadonlyMap<string, string>,
    reflector: Reflector,
    parent: Catalog | undefined,
  ) {
    this.definitions = definitions;
    this.aliases = aliases;
    this.parent = parent;
    this.types = new BeanTypes(this, reflector);
  }

  /** By a name or alias, with or without `&`. */
  find(written: string, up: number = 0): KnownBean | undefined {
    const bare = written.startsWith('&') ? written.replace(/^&+/, '') : written;
    const name = this.aliases.get(bare) ?? this.classAliases.get(bare) ?? bare;
    const definition = this.definitions.get(name);
    return definition ? { name, definition, home: this, up } : this.parent?.find(name, up + 1);
  }

  /**
   * The beans that may be of a type: those whose type descends from it and those whose type is unknown.
   * In document order, and the parent's after ours.
   */
  mayBeOf(type: Type, up: number = 0): KnownBean[] {
    const index = this.#index();
    const order = (this.#order ??= new Map([...this.definitions.keys()].map((name, place) => [name, place])));
    const keys = type.kind === 'union' ? type.members.map(keyOf) : [keyOf(type)];
    const own = [...new Set([...keys, 'unknown'].flatMap((key) => index.get(key) ?? []))]
      .sort((a, b) => order.get(a)! - order.get(b)!)
      .map((name): KnownBean => ({ name, definition: this.definitions.get(name)!, home: this, up }));
    const inherited = this.parent?.mayBeOf(type, up + 1) ?? [];
    return [...own, ...inherited.filter(({ name }) => !this.definitions.has(name))];
  }

  /** Whether one of the beans is a post-processor that could put other objects in the place of the rest. */
  get replacesBeans(): boolean {
    return (this.#replacesBeans ??= [...this.definitions.values()].some((definition) => {
      if (definition.abstract) return false;
      const { type } = this.types.makerOf(definition);
      return mayReplace(type) && REPLACING.some((name) => findMethod(type, name));
    }));
  }

  /** A key for what others remember of searches by type. It is another after each `refresh`. */
  get revision(): object {
    return this.#revision;
  }

  /** To be called when definitions have changed since a search by type. */
  refresh(): void {
    this.#byTypeKey = this.#order = this.#replacesBeans = undefined;
    this.#revision = {};
  }

  /** A remedy for a name that is not defined. */
  suggest(name: string, otherwise: string): string {
    if (this.#suggestions++ >= MAX_SUGGESTIONS) return otherwise;
    const match = closest(name, this.#names());
    const position = match === undefined ? undefined : this.find(match)?.definition.position;
    return position ? `Did you mean '${match}' (${describeLine(position)})?` : otherwise;
  }

  *#names(): Iterable<string> {
    yield* this.definitions.keys();
    yield* this.aliases.keys();
    if (this.parent) yield* this.parent.#names();
  }

  #index(): Map<string, string[]> {
    if (this.#byTypeKey) return this.#byTypeKey;
    const index = new Map<string, string[]>();
    for (const [name, definition] of this.definitions) {
      if (definition.abstract || !definition.autowireCandidate) continue;
      const { type } = this.types.productOf(definition);
      for (const key of type.kind === 'object' ? ancestorIds(type) : [keyOf(type)]) {
        if (!index.has(key)) index.set(key, []);
        index.get(key)!.push(name);
      }
    }
    return (this.#byTypeKey = index);
  }
}

function keyOf(type: Type): string {
  return type.kind === 'object' ? (type.id ?? '') : type.kind;
}
