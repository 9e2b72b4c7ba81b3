/** A document in the shape of its YAML form, as far as half-typed text lets it be made out. */
export type Tree = Token | Fields | Items;

/** A piece of text as it is written: without its quotes, and with its escapes. */
export interface Token {
  readonly kind: 'token';
  readonly text: string;
  readonly start: number;
  readonly isQuoted?: boolean;
}

export interface Fields {
  readonly kind: 'fields';
  readonly fields: Field[];
}

export interface Field {
  readonly key: Token;
  readonly value?: Tree;
}

export interface Items {
  readonly kind: 'items';
  readonly items: Tree[];
}

/** What is nested deeper is passed over, so that no text overflows the stack. */
export const MAX_DEPTH = 200;

export function token(text: string, start: number, isQuoted?: boolean): Token {
  return { kind: 'token', text, start, isQuoted };
}

export function partOf(whole: Token, from: number, to?: number): Token {
  return token(whole.text.slice(from, to), whole.start + from, whole.isQuoted);
}

export function endOf({ start, text }: Token): number {
  return start + text.length;
}

/** A lone word in the place of a mapping is a key whose colon is yet to be typed. */
export function fieldsOf(tree: Tree | undefined): readonly Field[] {
  if (tree?.kind === 'token') return [{ key: tree }];
  return tree?.kind === 'fields' ? tree.fields : [];
}

export function itemsOf(tree: Tree | undefined): readonly Tree[] {
  return tree === undefined ? [] : tree.kind === 'items' ? tree.items : [tree];
}

export function tokensOf(tree: Tree | undefined): Token[] {
  return itemsOf(tree).filter((item) => item.kind === 'token');
}

export function get(tree: Tree | undefined, key: string): Tree | undefined {
  return fieldsOf(tree).find((field) => field.key.text === key)?.value;
}

export function tokenAt(tree: Tree | undefined, key: string): Token | undefined {
  return tokensOf(get(tree, key))[0];
}
