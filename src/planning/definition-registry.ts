import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { Word } from '../definitions/value.js';
import type { Extension } from './extension.js';

export interface Alias {
  readonly alias: Word;
  readonly name: Word;
}

/** The definitions and aliases as they were written, before any pass. The latest use of a name wins. */
export class DefinitionRegistry {
  /** A definition that is replaced keeps its place. */
  readonly definitions = new Map<string, BeanDefinition>();
  readonly aliases = new Map<string, Alias>();
  readonly singletons = new Map<string, unknown>();
  /** By the name of their module. */
  readonly extensions = new Map<string, Extension>();
  /** Whether some definitions could not be read, so that a missing name proves nothing. */
  incomplete = false;
  readonly #anonymous = new Map<string, number>();

  /** Definitions are immutable, so the two share them. */
  copy(): DefinitionRegistry {
    const copy = new DefinitionRegistry();
    for (const [name, definition] of this.definitions) copy.definitions.set(name, definition);
    for (const [name, alias] of this.aliases) copy.aliases.set(name, alias);
    for (const [name, instance] of this.singletons) copy.singletons.set(name, instance);
    for (const [name, extension] of this.extensions) copy.extensions.set(name, extension);
    copy.incomplete = this.incomplete;
    return copy;
  }

  /** Returns the name that the bean goes by, which is made up if it has none. */
  add(definition: BeanDefinition): string {
    const name = definition.name ?? this.#nameFor(definition);
    const { position } = definition;
    this.aliases.delete(name);
    this.singletons.delete(name);
    this.definitions.set(name, definition);
    for (const alias of definition.aliases)
      this.addAlias({ text: name, position }, { text: alias, position });
    return name;
  }

  addSingleton(name: string, instance: unknown): void {
    this.aliases.delete(name);
    this.singletons.set(name, instance);
  }

  addAlias(name: Word, alias: Word): void {
    if (alias.text === name.text) this.aliases.delete(alias.text);
    else this.aliases.set(alias.text, { name, alias });
  }

  #nameFor(definition: BeanDefinition): string {
    const stem = anonymousStem(definition);
    let count = this.#anonymous.get(stem) ?? 0;
    while (this.definitions.has(`${stem}#${count}`)) count++;
    this.#anonymous.set(stem, count + 1);
    return `${stem}#${count}`;
  }
}

export function anonymousStem({ class: type, liveClass, parent, factoryBean }: BeanDefinition): string {
  if (type ?? liveClass) return type?.text ?? liveClass!.name;
  return parent ? `${parent.text}$child` : factoryBean ? `${factoryBean.text}$created` : 'bean';
}
