import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { Block } from '../definitions/block.js';
import { describeBean, type JsonObject } from '../definitions/describe-bean.js';
import type { Word } from '../definitions/value.js';
import { BeansError, errorOf } from '../diagnostics/errors.js';
import type { Position } from '../diagnostics/position.js';
import { Problems } from '../diagnostics/problem.js';
import { ProfileSyntaxError, matchesProfiles } from '../environment/profiles.js';
import { readDocument } from '../readers/read-document.js';
import { readSource } from '../resources/read-source.js';

export type RawListing =
  | { readonly file: string; readonly beans: readonly JsonObject[] }
  | { readonly file: string; readonly error: string };

/** The beans of one file as written: no active profiles, no imports, no inheritance, no placeholders. */
export function listRaw(file: string): RawListing {
  try {
    const problems = new Problems();
    const block = readDocument(readSource(file), problems, { raw: true, readsProfile: mayBeActive });
    if (problems.errors.length > 0) throw errorOf(problems.errors);
    const registry = new Registry();
    registry.add(block);
    return { file, beans: registry.describe() };
  } catch (error) {
    if (error instanceof BeansError) return { file, error: error.message };
    throw error;
  }
}

function isActive({ text, position }: Word): boolean {
  try {
    return matchesProfiles(text, (name) => name === 'default');
  } catch (error) {
    if (!(error instanceof ProfileSyntaxError)) throw error;
    const remedy = 'Join profile names with !, & and |, and group them with parentheses.';
    throw errorOf({ code: 'invalid-profile', message: error.message, remedy, position });
  }
}

/** An expression that does not parse is kept, to be reported with its position. */
function mayBeActive(expression: string): boolean {
  try {
    return matchesProfiles(expression, (name) => name === 'default');
  } catch {
    return true;
  }
}

class Registry {
  /** A bean without a name is its own key. */
  readonly #beans = new Map<string | BeanDefinition, BeanDefinition>();
  readonly #aliases = new Map<string, { readonly name: string; readonly position: Position }>();

  add(block: Block): void {
    if (block.profile && !isActive(block.profile)) return;
    for (const statement of block.statements) {
      if (statement.kind === 'block') this.add(statement);
      if (statement.kind === 'alias')
        this.#alias(statement.alias.text, statement.name.text, statement.alias.position);
      if (statement.kind !== 'bean') continue;
      const { definition } = statement;
      this.#beans.set(definition.name ?? definition, definition);
      for (const alias of definition.aliases) this.#alias(alias, definition.name!, definition.position);
    }
  }

  describe(): JsonObject[] {
    const direct = new Map<string, string[]>();
    for (const [alias, { name }] of this.#aliases) {
      if (direct.has(name)) direct.get(name)!.push(alias);
      else direct.set(name, [alias]);
    }
    this.#refuseCycles();

    return Array.from(this.#beans.values(), (definition) => {
      const aliases = new Set(definition.name === undefined ? [] : direct.get(definition.name));
      // A set is iterated as it grows, which reaches the aliases of aliases.
      for (const alias of aliases) for (const further of direct.get(alias) ?? []) aliases.add(further);
      return describeBean(definition, aliases);
    });
  }

  #alias(alias: string, name: string, position: Position): void {
    if (alias === name) this.#aliases.delete(alias);
    else this.#aliases.set(alias, { name, position });
  }

  #refuseCycles(): void {
    const reachedFrom = new Map<string, string>();
    for (const start of this.#aliases.keys()) {
      let name = start;
      for (; this.#aliases.has(name) && !reachedFrom.has(name); name = this.#aliases.get(name)!.name) {
        reachedFrom.set(name, start);
      }
      if (reachedFrom.get(name) === start) {
        const { position } = this.#aliases.get(name)!;
        const remedy = 'Point one of the aliases at a bean.';
        throw errorOf({
          code: 'alias-cycle',
          message: `the alias '${name}' leads back to itself`,
          remedy,
          position,
        });
      }
    }
  }
}
