import { errorOf } from '../../diagnostics/errors.js';
import type { Position } from '../../diagnostics/position.js';

/** What YAML and JSON have in common. A node that a YAML alias repeats is shared, not copied. */
export type DataNode = (
  | { readonly kind: 'scalar'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly DataNode[] }
  | { readonly kind: 'mapping'; readonly entries: ReadonlyMap<string, DataNode> }
) & { readonly position: Position };

const MAX_DEPTH = 100;
const MAX_VALUES = 250_000;
const MAX_CHARACTERS = 50_000_000;

export function checkDepth(depth: number, position: Position): void {
  if (depth > MAX_DEPTH) throw nestedTooDeeply(position);
}

export function nestedTooDeeply(position: Position): Error {
  return errorOf({
    code: 'limit-exceeded',
    message: `properties are nested more than ${MAX_DEPTH} levels deep`,
    remedy: 'Nest them less deeply, or write dotted keys.',
    position,
  });
}

export function duplicateKey(key: string, position: Position): Error {
  return errorOf({
    code: 'syntax',
    message: `the key '${key}' appears twice in one mapping`,
    remedy: 'Remove one of the two, or join what stands under them.',
    position,
  });
}

/** Stops a small file whose aliases repeat each other from growing into a huge one. */
export class ExpansionBudget {
  #values = 0;
  #characters = 0;

  spendOneValue(characters: number, position: Position): void {
    this.#values += 1;
    this.#characters += characters;
    if (this.#values <= MAX_VALUES && this.#characters <= MAX_CHARACTERS) return;
    throw errorOf({
      code: 'limit-exceeded',
      message: `the file expands to more than ${MAX_VALUES} values or ${MAX_CHARACTERS} characters`,
      remedy: 'Look for aliases that repeat other aliases, or split the file.',
      position,
    });
  }
}
