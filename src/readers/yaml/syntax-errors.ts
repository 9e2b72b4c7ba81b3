import type { ErrorCode, YAMLError } from 'yaml';
import type { Position, Source } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { SPECIAL_SPACE } from '../names.js';

type Wording = readonly [message: string, remedy: string];

const QUOTE_IT = 'If it is text, put it in quotes.';
const INDENTATION =
  'Line it up with its neighbours, and check that each key has a colon and a space after it.';

/** The library's own messages can quote the file, and so a secret. */
const WORDINGS: Partial<Record<ErrorCode, Wording>> = {
  TAB_AS_INDENT: ['YAML does not allow tabs as indentation', 'Indent with spaces.'],
  BAD_INDENT: ['the indentation is wrong here', INDENTATION],
  BAD_DQ_ESCAPE: ['this is not an escape that YAML knows', 'Double the backslash, or use single quotes.'],
  BAD_SCALAR_START: ['unquoted text cannot start with this character', 'Put the text in quotes.'],
  BAD_DIRECTIVE: ['this directive is malformed', 'Correct or remove it.'],
  BLOCK_AS_IMPLICIT_KEY: [
    'a mapping cannot start in the middle of this line',
    "Quote a value that holds ': ', and check the indentation of the next line.",
  ],
  BLOCK_IN_FLOW: [
    'a block cannot stand inside […] or {…}',
    'Add the missing comma or bracket, or quote the text.',
  ],
  MULTILINE_IMPLICIT_KEY: ['a key must be on one line', INDENTATION],
  KEY_OVER_1024_CHARS: ['a key cannot be longer than 1024 characters', 'Shorten it.'],
  TAG_RESOLVE_FAILED: ["'!' starts a tag in YAML", QUOTE_IT],
};

export function explainSyntaxError({ code, message: said, pos }: YAMLError, source: Source): Finding {
  const start = Math.min(pos[0], source.text.length);
  const [message, remedy] = WORDINGS[code] ?? [];
  const [closer] = /(?<=end with a |closing )[\]}"']/.exec(said) ?? [];
  const finding = (...[text, advice]: Wording): Finding => ({
    code: 'syntax',
    message: text,
    remedy: advice,
    position: source.span(start, Math.max(start + 1, pos[1])),
  });

  const line = source.lineText(source.lineAt(start));
  if (SPECIAL_SPACE.test(line))
    return finding('this line holds a no-break or other special space', 'Replace it with a plain space.');
  if (line.startsWith('```')) return finding('this is a Markdown code fence', 'Remove the lines with ```.');
  if (closer) return finding(`a closing ${closer} is missing`, 'Add it, and indent the lines up to it.');
  if (message && remedy) return finding(message, remedy);
  if (said.includes('followed by map values'))
    return finding('this line is not a key with a value', INDENTATION);
  if (said.startsWith('Missing ,')) return finding('a comma or colon is missing here', `Add it. ${QUOTE_IT}`);
  return finding(
    'YAML does not allow this here',
    `Check the indentation and brackets around it. ${QUOTE_IT}`,
  );
}

export function unquotedExpression(source: Source, offset: number): Finding {
  return {
    code: 'syntax',
    message: "an unquoted '#{' starts a comment in YAML, so the expression would be lost",
    remedy: 'Put the whole value in quotes: "#{…}". If it is a comment, put a space after the #.',
    position: source.span(offset, offset + 2),
  };
}

export function unquotedPlaceholder(source: Source, offset: number): Finding {
  return {
    code: 'syntax',
    message: 'inside […] or {…}, YAML takes the braces of an unquoted placeholder for a mapping',
    remedy: 'Put the whole value in quotes: "${…}".',
    position: source.span(offset, offset + 2),
  };
}

export function unspacedColon(position: Position): Finding {
  return {
    code: 'syntax',
    message: 'without a space after its colon, YAML takes this for a key with no value',
    remedy: 'Write it as key: value.',
    position,
  };
}

export function nestedTooDeeply(position: Position): Finding {
  return {
    code: 'limit-exceeded',
    message: `collections are nested more than ${DOCUMENT_LIMITS.yamlNesting} deep`,
    remedy: 'Give inner beans names, and refer to them.',
    position,
  };
}
