import { errorOf } from '../../diagnostics/errors.js';
import { checkDepth, ExpansionBudget, type DataNode } from './data-node.js';
import type { PropertyEntries } from './property-entry.js';

/** Turns nested documents into keys such as `a.b[0].c`. A later document wins over an earlier one. */
export function flatten(documents: readonly DataNode[]): PropertyEntries {
  const flattener = new Flattener();
  for (const document of documents) {
    if (document.kind === 'mapping') flattener.add('', document, 0);
    else if (document.kind === 'list' || document.text !== '') throw notAMapping(document);
  }
  return flattener.entries;
}

class Flattener {
  readonly entries: PropertyEntries = new Map();
  readonly #budget = new ExpansionBudget();
  /** The keys that each list gave, so that a shorter list in a later document replaces all of them. */
  readonly #keysOfLists = new Map<string, readonly string[]>();
  readonly #written: string[] = [];

  add(key: string, node: DataNode, depth: number): void {
    checkDepth(depth, node.position);
    this.#budget.spendOneValue(key.length + (node.kind === 'scalar' ? node.text.length : 0), node.position);
    for (const stale of this.#keysOfLists.get(key) ?? []) this.entries.delete(stale);
    this.#keysOfLists.delete(key);

    if (node.kind === 'scalar') this.#set(key, node.text, node);
    else if (node.kind === 'list') this.#addList(key, node, depth);
    else for (const [name, child] of node.entries) this.add(join(key, name), child, depth + 1);
  }

  #addList(key: string, list: DataNode & { kind: 'list' }, depth: number): void {
    const first = this.#written.length;
    list.items.forEach((item, index) => this.add(`${key}[${index}]`, item, depth + 1));
    const texts = list.items.flatMap((item) => (item.kind === 'scalar' ? [item.text] : []));
    if (texts.length === list.items.length) this.#set(key, texts.join(','), list);
    this.#keysOfLists.set(key, this.#written.slice(first));
  }

  #set(key: string, text: string, { position }: DataNode): void {
    this.entries.set(key, { text, position });
    this.#written.push(key);
  }
}

function join(parent: string, name: string): string {
  return parent === '' || name.startsWith('[') ? parent + name : `${parent}.${name}`;
}

function notAMapping({ kind, position }: DataNode): Error {
  return errorOf({
    code: 'schema',
    message: `a property file holds keys and values, but this is ${kind === 'list' ? 'a list' : 'one value'}`,
    remedy: "Put it under a key. Lines of the form key=value belong in a file named '.properties'.",
    position,
  });
}
