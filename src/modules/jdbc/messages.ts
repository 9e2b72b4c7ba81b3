import { MASK, maskSecrets } from '../../diagnostics/secrets.js';

const MAX_SQL_LENGTH = 500;
/** As in CREATE USER. Bound values never reach a message of ours. */
const SQL_PASSWORD =
  /(\b(?:password|identified\s+(?:with\s+\w+\s+)?by)\s*[=(]?\s*)(["'])(?:\\.|\2\2|(?!\2)[^\\])*\2?/gi;

export function withoutPasswords(text: string, passwords: readonly string[] = []): string {
  return maskSecrets(text, passwords).replace(SQL_PASSWORD, `$1'${MASK}'`);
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
