import type { CST, Document } from 'yaml';
import type { Source } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { Unreadable, type Report } from '../report.js';
import { yaml } from './library.js';
import {
  explainSyntaxError,
  nestedTooDeeply,
  unquotedExpression,
  unquotedPlaceholder,
} from './syntax-errors.js';

/** Scalars stay text, and keys are compared later: the library does that in quadratic time. */
const OPTIONS = { schema: 'failsafe', uniqueKeys: false, merge: false } as const;

/** The library's documents for a file. Its first error ends the reading, as the rest mostly follow from it. */
export function compose(source: Source, report: Report): Document.Parsed[] {
  const unquoted: Finding[] = [];
  const documents = [
    ...new (yaml().Composer)(OPTIONS).compose(parse(source, unquoted), true, source.text.length),
  ];

  const errors = documents.flatMap((document) => document.errors);
  if (errors.length === 0 && unquoted.length === 0) return documents;

  const error =
    errors.length > 0 &&
    explainSyntaxError(
      errors.reduce((a, b) => (b.pos[0] < a.pos[0] ? b : a)),
      source,
    );
  if (error && (unquoted.length === 0 || error.position!.line < unquoted[0]!.position!.line))
    unquoted.unshift(error);
  const last = unquoted.pop()!;
  for (const finding of unquoted) report.addFinding(finding);
  throw new Unreadable(last);
}

/** Feeds the parser token by token, to stop deep nesting early and to see values that lack their quotes. */
function* parse(source: Source, unquoted: Finding[]): Generator<CST.Token> {
  const { Lexer, Parser, CST } = yaml();
  const parser = new Parser();
  let previous = '';
  let isLineBlank = true;

  for (const token of new Lexer().lex(source.text)) {
    const { offset } = parser;
    if (token === '{' && source.text[offset - 1] === '$')
      unquoted.push(unquotedPlaceholder(source, offset - 1));
    // On a line of its own it is more likely a mapping that was commented out.
    if (token.startsWith('#{') && previous !== CST.SCALAR && !isLineBlank) {
      unquoted.push(unquotedExpression(source, offset));
    }
    isLineBlank = token.endsWith('\n') || (isLineBlank && (token.trim() === '' || token === CST.DOCUMENT));
    previous = token;

    yield* parser.next(token);
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > DOCUMENT_LIMITS.yamlNesting + 2) {
      throw new Unreadable(nestedTooDeeply(source.span(offset, offset + 1)));
    }
  }
  yield* parser.end();
}
