import type { Comment, Span as Range } from 'oxc-parser';

/** `@param {number} [port=80] The port` has the type `number`, the name `port`, and is optional. */
export interface Tag {
  readonly tag: string;
  readonly type?: string;
  readonly name?: string;
  readonly optional: boolean;
  /** All that follows the tag's own name. */
  readonly text: string;
}

const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['arg', 'param'],
  ['argument', 'param'],
  ['return', 'returns'],
  ['augments', 'extends'],
  ['prop', 'property'],
  ['constructor', 'class'],
]);

/** The tags of one doc comment. */
export class JsDoc {
  readonly range: Range;
  readonly tags: readonly Tag[];

  constructor(comment: Comment) {
    this.range = comment;
    const text = comment.value.replace(/^[ \t]*\*+/gm, ' ');
    this.tags = text
      .split(/\s@(?=[a-z])/)
      .slice(1)
      .map(parseTag);
  }

  all(name: string): Tag[] {
    return this.tags.filter(({ tag }) => tag === name);
  }

  first(name: string): Tag | undefined {
    return this.tags.find(({ tag }) => tag === name);
  }

  has(name: string): boolean {
    return this.first(name) !== undefined;
  }
}

function parseTag(source: string): Tag {
  const word = /^\w+/.exec(source)![0];
  const text = source.slice(word.length).trim();
  // The type usually precedes the name, but `@param port {number}` is understood too.
  const open = /^(?:[\w$.[\]]+[ \t]+)?\{(?!@)/.exec(text)?.[0].length ?? 0;
  const close = open > 0 ? closingBrace(text, open) : -1;
  const type = close < 0 ? undefined : text.slice(open, close).trim();
  const [, bracket, name] =
    /^\s*(\[)?\s*([\p{ID_Continue}$.]+(?:\[\]\.[\w$.]+)?)/u.exec(open > 1 ? text : text.slice(close + 1)) ??
    [];
  return {
    tag: SYNONYMS.get(word) ?? word,
    type: type?.replace(/=$/, ''),
    name,
    optional: bracket !== undefined || type?.endsWith('=') === true,
    text,
  };
}

function closingBrace(text: string, from: number): number {
  let depth = 1;
  for (let at = from; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return -1;
}
