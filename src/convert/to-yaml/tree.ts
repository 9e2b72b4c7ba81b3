import type { Part } from '../comments/margins.js';

/** YAML that is yet to be laid out. */
export type Yaml = YamlText | YamlCollection;

export interface YamlText {
  readonly kind: 'text';
  readonly text: string;
  /** Whether it is meant as the number, boolean or null that it looks like. */
  readonly isBare?: boolean;
}

export interface YamlCollection {
  readonly kind: 'mapping' | 'sequence';
  readonly members: readonly Member[];
  /** Whether each member gets a line of its own, even if they would fit on one. */
  readonly isBlock?: boolean;
}

/** A pair of a mapping, or an item of a sequence. */
export interface Member extends Part {
  readonly key?: YamlText;
  readonly value: Yaml;
}

/** YAML allows 1,024 characters in a key, and an escape takes up to six. */
const MAX_KEY_LENGTH = 170;

export function text(content: string): YamlText {
  return { kind: 'text', text: content };
}

export function bare(content: string): YamlText {
  return { kind: 'text', text: content, isBare: true };
}

/** For a setting that is read by its text, so that quotes would add nothing. */
export function setting(content: string): YamlText {
  return /^(?:true|false|0|[1-9]\d{0,8})$/.test(content) ? bare(content) : text(content);
}

export function pair(key: string, value: Yaml, from?: number): Member {
  return { key: text(key), value, from };
}

export function mappingOf(members: readonly Member[]): YamlCollection {
  return { kind: 'mapping', members };
}

export function sequenceOf(members: readonly Member[]): YamlCollection {
  return { kind: 'sequence', members };
}

export function block(collection: YamlCollection): YamlCollection {
  return { ...collection, isBlock: true };
}

/** A scalar, or as little as `{ ref: a }`. */
export function isWord(value: Yaml): boolean {
  return value.kind === 'text' || (value.members.length === 1 && value.members[0]!.value.kind === 'text');
}

export function canBeKeys(keys: readonly (string | undefined)[]): keys is readonly string[] {
  return (
    keys.every((key) => key !== undefined && key.length <= MAX_KEY_LENGTH) &&
    new Set(keys).size === keys.length
  );
}

/** Neighbours with the same key. */
export function runsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const runs: [string, Item[]][] = [];
  for (const item of items) {
    const key = keyOf(item);
    if (runs.at(-1)?.[0] === key) runs.at(-1)![1].push(item);
    else runs.push([key, [item]]);
  }
  return runs;
}

/** One member as it is, or several in a sequence. */
export function oneOrMany(key: string, members: readonly Member[]): Member {
  if (members.length === 1) return { ...members[0]!, key: text(key) };
  return pair(key, block(sequenceOf(members.map((member) => ({ ...member, key: undefined })))));
}
