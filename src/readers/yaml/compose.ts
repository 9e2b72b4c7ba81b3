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

  const errors = documents.flatMap((document) => document.errors).sort((a, b) => a.pos[0] - b.pos[0]);
  const error = errors[0] && explainSyntaxError(errors[0], source);
  // An error on or after a line that lacks its quotes is most likely caused by that.
  const isExplained = !error || (unquoted[0] && unquoted[0].position!.line <= error.position!.line);
  const [first, ...others] = isExplained ? unquoted : [error, ...unquoted];
  if (!first) return documents;
  for (const finding of others) report.addFinding(finding);
  throw new Unreadable(first);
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
