import { types } from 'node:util';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { messageOf } from '../messages.js';
import { type Placeholder, parseStatement, usage } from './parse-statement.js';
import type { Dialect } from './tokens.js';

/** An array for `?`, or an object or Map for `:name`. */
export type SqlParameters = readonly unknown[] | object;

/** A statement as a driver takes it. */
export interface Statement {
  readonly sql: string;
  readonly values: readonly unknown[];
  readonly writes: boolean;
  /** For messages. */
  readonly written: string;
}

const TRAILING_IN = /(\bNOT\s+)?\bIN\s*\(\s*$/i;
const WORD_CHARACTER = /[\w$\u0080-\uffff]/;
const MAX_VALUES: Readonly<Record<Dialect, number>> = { postgres: 65_535, mysql: 65_535, sqlite: 32_766 };

export function bind(written: string, parameters: SqlParameters | undefined, dialect: Dialect): Statement {
  const given = parameters ?? [];
  if (typeof given !== 'object' || types.isDate(given))
    throw usage('The parameters must be an array for ?, or an object for :name.', written);
  const list = Array.isArray(given) ? (given as unknown[]) : undefined;
  const { placeholders, tail, writes } = parseStatement(written, dialect, list ? 'positional' : 'named');
  if (list && list.length !== placeholders.length)
    throw usage(`The SQL has ${placeholders.length} of ?, but ${list.length} values were given.`, written);

  const values: unknown[] = [];
  let sql = '';
  for (const [index, placeholder] of placeholders.entries()) {
    const value = list ? list[index] : valueNamed(placeholder.name!, given, written);
    const mark = (one: unknown): string => {
      const fault = faultOf(one, dialect);
      if (fault) throw usage(`The parameter ${labelOf(placeholder, index)} ${fault}`, written);
      try {
        values.push(plain(one, dialect));
      } catch (cause) {
        const reason = messageOf(cause).split('\n')[0];
        throw usage(
          `The parameter ${labelOf(placeholder, index)} cannot be written as JSON: ${reason}.`,
          written,
        );
      }
      return dialect === 'postgres' ? `$${values.length}` : '?';
    };
    sql += apart(placeholder.before, index > 0, true);
    if (placeholder.list && (Array.isArray(value) || types.isSet(value))) {
      const members = Array.from(value as Iterable<unknown>, (member) =>
        Array.isArray(member) ? `(${Array.from(member, mark).join(', ')})` : mark(member),
      );
      if (members.length > 0) sql += members.join(', ');
      else if (placeholder.list.isAlone) sql = withEmptyList(sql, dialect);
      else
        throw usage(
          `The parameter ${labelOf(placeholder, index)} is empty, and so must be alone in its IN.`,
          written,
        );
    } else {
      // PostgreSQL cannot tell the type of a parameter from IS NULL.
      sql += mark(value) + (placeholder.isNullTested && dialect === 'postgres' ? '::text' : '');
    }
  }
  if (values.length > MAX_VALUES[dialect])
    throw usage(
      `The statement has ${values.length} values, and the database takes ${MAX_VALUES[dialect]}. Send them in parts.`,
      written,
    );
  return { sql: sql + apart(tail, placeholders.length > 0, false), values, writes, written };
}

/** SQL that has no parameters, or whose values are ready. */
export function verbatim(sql: string, writes = true, values: readonly unknown[] = []): Statement {
  return { sql, values, writes, written: sql };
}

/** `LIMIT?` must not become the one word `LIMIT$1`. */
function apart(text: string, followsMark: boolean, precedesMark: boolean): string {
  const start = followsMark && WORD_CHARACTER.test(text.slice(0, 1)) ? ' ' : '';
  return start + text + (precedesMark && WORD_CHARACTER.test(text.slice(-1)) ? ' ' : '');
}

function labelOf({ name }: Placeholder, index: number): string {
  return name === undefined ? String(index + 1) : `:${name}`;
}

function valueNamed(name: string, source: object, sql: string): unknown {
  const isMap = types.isMap(source);
  const isPresent = isMap ? source.has(name) : name in source;
  if (isPresent) return isMap ? source.get(name) : (source as Record<string, unknown>)[name];
  const names = isMap ? Array.from(source.keys(), String) : Object.keys(source);
  throw usage(`The parameter :${name} has no value. ${didYouMean(name, names, 'Give null for NULL.')}`, sql);
}

/** Nothing is in an empty list, not even NULL. Only SQLite lets one be written. */
function withEmptyList(sql: string, dialect: Dialect): string {
  if (dialect === 'mysql') return `${sql}SELECT NULL FROM DUAL WHERE FALSE`;
  if (dialect === 'sqlite') return sql;
  return sql.replace(TRAILING_IN, (_, not?: string) => (not ? " <> ALL('{}'" : " = ANY('{}'"));
}

function faultOf(value: unknown, dialect: Dialect): string | undefined {
  switch (typeof value) {
    case 'undefined':
      return 'is undefined. Give null for NULL.';
    case 'function':
    case 'symbol':
      return `is a ${typeof value}, which cannot be stored.`;
    case 'number':
      return Number.isNaN(value) ? 'is NaN. Give a number, or null.' : undefined;
    case 'string':
      return dialect === 'sqlite' && value.includes('\0')
        ? 'has a NUL character, where SQLite would cut it short. Give a Buffer.'
        : undefined;
    case 'bigint':
      return dialect === 'sqlite' && BigInt.asIntN(64, value) !== value
        ? 'does not fit in 64 bits. Give it as a string, to a TEXT column.'
        : undefined;
    default:
      if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'is an invalid date.' : undefined;
      if (types.isPromise(value)) return 'is a promise. Await it first.';
      if (types.isMap(value) || types.isSet(value)) return 'is a Map or Set. Give an object or an array.';
      if (Array.isArray(value) && value.includes(undefined)) return 'holds undefined. Give null for NULL.';
      return undefined;
  }
}

/** Leaves a primitive, a Date or a Buffer, or for PostgreSQL an array. Anything else becomes JSON. */
function plain(value: unknown, dialect: Dialect): unknown {
  if (typeof value !== 'object' || value === null || types.isDate(value)) return value;
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (types.isAnyArrayBuffer(value)) return Buffer.from(value);
  if (Array.isArray(value) && dialect === 'postgres') return value.map((member) => plain(member, dialect));
  // That is how decimal classes, URLs and the like give their text.
  const json = (value as { toJSON?: () => unknown }).toJSON?.();
  return typeof json === 'string' ? json : JSON.stringify(value);
}
