import { MASK, maskSecrets } from '../../diagnostics/secrets.js';

const MAX_SQL_LENGTH = 500;
/** What comes before a password, as in CREATE USER. A column named "password" is followed by a quote too. */
const BEFORE_PASSWORD = String.raw`\bpassword(?:["\x60]?\s*=\s*|\s*\(\s*|\s+)|(?<=\s)password(?=')|\bidentified\s+(?:with\s+\w+\s+)?by\s*`;
/** Bound values never reach a message of ours. */
const SQL_PASSWORD = new RegExp(String.raw`(${BEFORE_PASSWORD})(["'])(?:\\.|\2\2|(?!\2)[^\\])*\2?`, 'gi');

export function withoutPasswords(text: string, passwords: readonly string[] = []): string {
  return maskSecrets(text, passwords).replace(SQL_PASSWORD, `$1'${MASK}'`);
}

/** A database may quote the SQL from the middle, where nothing shows that a string is a password. */
export function passwordsIn(sql: string): string[] {
  return Array.from(sql.matchAll(SQL_PASSWORD), ([whole, head]) => whole.slice(head!.length + 1, -1));
}

/** Logging an error prints its cause too, and mysql2 puts the SQL there. */
export function maskCause(cause: unknown, passwords: readonly string[]): void {
  if (typeof cause !== 'object' || cause === null) return;
  for (const key of ['stack', 'message', 'sqlMessage', 'sql']) {
    const text: unknown = Reflect.get(cause, key);
    if (typeof text === 'string') Reflect.set(cause, key, withoutPasswords(text, passwords));
  }
}

/** A message, with the SQL that it is about on the next line. */
export function inSql(message: string, sql: string): string {
  const line = withoutPasswords(sql.slice(0, MAX_SQL_LENGTH)).replace(/\s+/g, ' ').trim();
  return `${message}\n  SQL: ${line}${sql.length > MAX_SQL_LENGTH ? '…' : ''}`;
}

/** When every address of a host refuses, Node gives an error that has only a code. */
export function messageOf(error: unknown): string {
  const { message, code } = Object(error) as { message?: string; code?: string };
  return message || code || String(error);
}
