import { SpelParseError } from './errors.js';
import { Grammar } from './grammar.js';
import { LIMIT_EXCEEDED, MAX_EXPRESSION_LENGTH } from './limits.js';
import type { Node } from './node.js';
import { Tokens, endOfString, tokenize } from './tokens.js';

export type { Node } from './node.js';

/** Parses one expression. `base` is added to every offset. */
export function parse(text: string, base: number = 0): Node {
  if (text.length > MAX_EXPRESSION_LENGTH) {
    throw new SpelParseError(`it is longer than ${MAX_EXPRESSION_LENGTH} characters`, base, LIMIT_EXCEEDED);
  }
  return new Grammar(new Tokens(tokenize(text, base))).whole();
}

/** Parses text with `#{…}` in it. One expression with nothing around it keeps the type of its value. */
export function parseTemplate(text: string): Node {
  const parts: Node[] = [];
  let at = 0;
  for (let open = text.indexOf('#{'); open >= 0; open = text.indexOf('#{', at)) {
    if (open > at) parts.push({ kind: 'literal', value: text.slice(at, open), offset: at });
    const close = closingBrace(text, open);
    parts.push(parse(text.slice(open + 2, close), open + 2));
    at = close + 1;
  }
  if (at < text.length || at === 0) parts.push({ kind: 'literal', value: text.slice(at), offset: at });
  return parts.length === 1 ? parts[0]! : { kind: 'template', parts, offset: 0 };
}

function closingBrace(text: string, open: number): number {
  let depth = 0;
  for (let at = open + 1; at < text.length; at++) {
    const character = text[at];
    if (character === "'" || character === '"') at = endOfString(text, at, 0) - 1;
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at;
  }
  throw new SpelParseError("'#{' has no closing '}'", open);
}
