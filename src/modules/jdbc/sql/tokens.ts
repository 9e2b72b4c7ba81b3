export type Dialect = 'postgres' | 'mysql' | 'sqlite';

export interface Token {
  readonly kind: 'comment' | 'quoted' | 'word' | 'symbol';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// Each of these patterns runs to the end of the text when it is not closed. The database reports that.
const quoted = (quote: string): string => `${quote}[^${quote}]*${quote}?`;
const escaped = (quote: string): string =>
  String.raw`${quote}[^${quote}\\]*(?:(?:\\[^]|${quote}${quote})[^${quote}\\]*)*${quote}?`;
const BLOCK = String.raw`[^]*?(?:\*/|$)`;

function lexer(comments: string[], quotes: string[], wordEnd: string): RegExp {
  const word = String.raw`[\w\u0080-\uffff][\w\u0080-\uffff${wordEnd}]*`;
  return new RegExp(String.raw`(${comments.join('|')})|(${quotes.join('|')})|(${word})|\S`, 'g');
}

const LEXERS: Readonly<Record<Dialect, RegExp>> = {
  postgres: lexer(
    ['--.*', String.raw`/\*`],
    [
      `[eE]${escaped("'")}`,
      quoted("'"),
      quoted('"'),
      String.raw`(?<tag>\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$)[^]*?(?:\k<tag>|$)`,
    ],
    '$',
  ),
  // What stands in `/*! … */` is run. A `$` ends a word, since `END$$` is how a body usually ends.
  mysql: lexer(
    [String.raw`--(?=\s|$).*`, '#.*', String.raw`/\*(?!M?!)${BLOCK}`],
    [escaped("'"), escaped('"'), quoted('`'), String.raw`/\*${BLOCK}`],
    '',
  ),
  sqlite: lexer(
    ['--.*', String.raw`/\*${BLOCK}`],
    [quoted("'"), quoted('"'), quoted('`'), String.raw`\[[^\]]*\]?`],
    '$',
  ),
};

/** The first token at or after `from`. */
export function tokenAt(sql: string, from: number, dialect: Dialect): Token | undefined {
  const pattern = LEXERS[dialect];
  pattern.lastIndex = from;
  const match = pattern.exec(sql);
  if (!match) return undefined;
  const start = match.index;
  const end = match[0] === '/*' ? endOfNestedComment(sql, start) : pattern.lastIndex;
  const kind = match[1] ? 'comment' : match[2] ? 'quoted' : match.at(-1) ? 'word' : 'symbol';
  return { kind, text: sql.slice(start, end), start, end };
}

/** The tokens that are not comments. */
export function codeOf(sql: string, dialect: Dialect): Token[] {
  const tokens: Token[] = [];
  for (let token = tokenAt(sql, 0, dialect); token; token = tokenAt(sql, token.end, dialect))
    if (token.kind !== 'comment') tokens.push(token);
  return tokens;
}

export function quoteIdentifier(name: string, dialect: Dialect): string {
  const quote = dialect === 'mysql' ? '`' : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

function endOfNestedComment(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}
