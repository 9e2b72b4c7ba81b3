import type { Word } from '../../definitions/value.js';
import { errorOf } from '../../diagnostics/errors.js';
import type { Position } from '../../diagnostics/position.js';
import { type Node, get, wordOf } from '../../readers/document.js';
import type { Part } from '../comments/margins.js';

/** An XML element that is yet to be laid out. */
export interface Tag extends Part {
  readonly name: string;
  /** One without a value is left out. */
  readonly attributes?: readonly Attribute[];
  readonly children?: readonly Tag[];
  readonly text?: Word;
}

export type Attribute = readonly [name: string, value: Word | undefined];

/** The text of a scalar. YAML has several spellings of a boolean, and XML has one. */
export function settingOf(node: Node): Word {
  const isFlag = node.kind === 'scalar' && typeof node.value === 'boolean';
  return isFlag ? { text: String(node.value), position: node.position } : textOf(node);
}

export function textOf(node: Node): Word {
  return wordOf(node) ?? { text: '', position: node.position };
}

/** The keys of a mapping that are attributes of the same names. */
export function attributesAt(node: Node | undefined, keys: readonly string[]): Attribute[] {
  return keys.flatMap((key): Attribute[] => {
    const value = get(node, key);
    return value ? [[key, key === 'merge' ? settingOf(value) : textOf(value)]] : [];
  });
}

/** Ends a conversion at something that XML has no way to say. */
export function refuse(message: string, remedy: string, position: Position): never {
  throw errorOf({ code: 'not-convertible', message, remedy, position });
}
