import { InvalidDataAccessApiUsageError } from '../errors.js';
import { inSql } from '../messages.js';
import { splitScript } from './split-script.js';
import { type Dialect, type Token, codeOf } from './tokens.js';

export interface Placeholder {
  /** The SQL between the placeholder before it and this one. */
  readonly before: string;
  /** Absent for a `?`. */
  readonly name: string | undefined;
  /** Set when it stands in `IN (…)`, where a list is spread out. */
  readonly list?: { readonly isAlone: boolean };
  /** Whether IS NULL or IS NOT NULL follows. */
  readonly isNullTested: boolean;
}

export interface ParsedStatement {
  readonly placeholders: readonly Placeholder[];
  readonly tail: string;
  readonly writes: boolean;
}

export type ParameterStyle = 'positional' | 'named';

const MAX_CACHED = 1000;
const MAX_CACHED_LENGTH = 10_000;
const cache = new Map<string, Partial<Record<Dialect, Partial<Record<ParameterStyle, ParsedStatement>>>>>();

export function parseStatement(sql: string, dialect: Dialect, style: ParameterStyle): ParsedStatement {
  if (typeof sql !== 'string') throw new InvalidDataAccessApiUsageError('The SQL must be a string.');
  let variants = cache.get(sql);
  if (!variants) {
    if (cache.size >= MAX_CACHED) cache.clear();
    variants = {};
    if (sql.length <= MAX_CACHED_LENGTH) cache.set(sql, variants);
  }
  return ((variants[dialect] ??= {})[style] ??= parse(sql, dialect, style));
}

/** Whether a statement needs SQLite's one writer. */
export function writes(tokens: readonly Token[]): boolean {
  const words = wordsOf(tokens);
  if (words[0] !== 'WITH') return !/^(?:SELECT|VALUES|EXPLAIN|SHOW)$/.test(words[0] ?? '');
  return words.some(
    (word, index) =>
      /^(?:INSERT|UPDATE|DELETE)$/.test(word) || (word === 'REPLACE' && words[index + 1] === 'INTO'),
  );
}

export function controlsTransaction(tokens: readonly Token[]): boolean {
  const opening = wordsOf(tokens.slice(0, 3)).join(' ');
  return /^(?:BEGIN(?! NOT\b)|START TRANSACTION|COMMIT|END|ABORT|ROLLBACK(?!(?: \w+)? TO\b))\b/.test(opening);
}

/** On a pooled connection these would leave a transaction open for the next user, or end ours. */
export function refuseTransactionControl(tokens: readonly Token[], sql: string): void {
  if (controlsTransaction(tokens))
    throw usage('SQL cannot begin or end a transaction here. Use a TransactionTemplate.', sql);
}

function wordsOf(tokens: readonly Token[]): string[] {
  return tokens.filter(({ kind }) => kind === 'word').map(({ text }) => text.toUpperCase());
}

function parse(written: string, dialect: Dialect, style: ParameterStyle): ParsedStatement {
  const statements = splitScript(written, dialect);
  if (statements.length !== 1)
    throw usage(
      `The SQL has ${statements.length} statements, and must have one. Use execute() for several.`,
      written,
    );
  const { sql, start } = statements[0]!;
  const tokens = codeOf(sql, dialect);
  refuseTransactionControl(tokens, written);

  const placeholders: Placeholder[] = [];
  /** For each open parenthesis, whether it follows IN. */
  const parentheses: boolean[] = [];
  const textAt = (index: number): string => tokens[index]?.text.toUpperCase() ?? '';
  // Leading comments stay, since proxies and logs read them.
  let before = written.slice(0, start).replace(/^[\s;]+/, '');
  let copied = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    if (token.text === '(') parentheses.push(textAt(index - 1) === 'IN');
    else if (token.text === ')') parentheses.pop();
    const marker = token.kind === 'symbol' ? markerAt(sql, token.start, dialect) : undefined;
    if (!marker) continue;
    const first = index;
    const end = token.start + marker.length;
    while (tokens[index]!.end < end) index++;
    if (marker === '??') {
      before += sql.slice(copied, end - 1);
      copied = end;
    } else if (isPlaceholder(marker, style, dialect, written)) {
      const around = textAt(first - 1) + textAt(index + 1);
      placeholders.push({
        before: before + sql.slice(copied, token.start),
        name: marker === '?' ? undefined : marker.slice(1),
        list: parentheses.at(-1) && /^[(,][),]$/.test(around) ? { isAlone: around === '()' } : undefined,
        isNullTested: /^IS (?:NOT )?NULL\b/.test([1, 2, 3].map((ahead) => textAt(index + ahead)).join(' ')),
      });
      before = '';
      copied = end;
    }
  }
  return { placeholders, tail: before + sql.slice(copied), writes: writes(tokens) };
}

const NAMED = String.raw`(?<![\w:\]]):[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*`;
const MARKERS: Readonly<Record<Dialect, RegExp>> = {
  postgres: new RegExp(String.raw`\?\??|${NAMED}|\$\d+`, 'y'),
  mysql: new RegExp(String.raw`\?|${NAMED}`, 'y'),
  sqlite: new RegExp(String.raw`\?\d*|[:@$][\w\u0080-\uffff]+`, 'y'),
};

function markerAt(sql: string, offset: number, dialect: Dialect): string | undefined {
  MARKERS[dialect].lastIndex = offset;
  return MARKERS[dialect].exec(sql)?.[0];
}

/** SQLite would take any marker that is left in the SQL for NULL, so none may be left. */
function isPlaceholder(marker: string, style: ParameterStyle, dialect: Dialect, sql: string): boolean {
  const suits = marker === '?' ? 'positional' : /^:\D/.test(marker) ? 'named' : undefined;
  if (suits === style) return true;
  if (!suits) throw usage(`The SQL has the marker ${marker}. Write ? or :name in its place.`, sql);
  // PostgreSQL has operators with a question mark, and slices with a colon.
  if (dialect === 'postgres' && (suits === 'positional' || sql.includes('['))) return false;
  throw usage(
    `The SQL has ${marker}, so its parameters must be ${suits === 'named' ? 'an object' : 'an array'}.`,
    sql,
  );
}

export function usage(message: string, sql: string): Error {
  return new InvalidDataAccessApiUsageError(inSql(message, sql));
}
